const WHEN = `e.session_id, e.seq, strftime('%Y-%m-%dT%H:%M:%fZ', e.utc_ms / 1000.0, 'unixepoch') AS utc, e.elapsed_ms`;

const economics = (path: string): string => `e.body ->> '${path}.costPerH' AS cost_per_h,
  e.body ->> '${path}.curtailedMw' AS curtailed_mw, e.body ->> '${path}.deviationMw' AS deviation_mw`;

/** Format 2: views of costs, prices and AC schedules. Released: it never changes, down to its white space. */
export const economicViews = `
CREATE VIEW cost_readings AS
SELECT ${WHEN}, e.body ->> 'cycle' AS cycle, e.body ->> 'lossMw' AS loss_mw, ${economics('$.economics')}
FROM entries e WHERE e.type = 'snapshot' AND e.body -> 'economics' IS NOT NULL;

CREATE VIEW dispatch_costs AS
SELECT ${WHEN}, e.body ->> '$.dispatch.id' AS dispatch_id, ${economics('$.dispatch.economics')},
  e.body ->> '$.dispatch.savingPerH' AS saving_per_h
FROM entries e WHERE e.type = 'dispatch' AND e.body -> '$.dispatch.economics' IS NOT NULL;

CREATE VIEW proposal_costs AS
SELECT ${WHEN}, e.proposal_id, e.body ->> '$.proposal.options[0].savingPerH' AS saving_per_h,
  e.body ->> '$.proposal.options[0].before.curtailedMw' AS curtailed_before_mw,
  e.body ->> '$.proposal.options[0].after.curtailedMw' AS curtailed_after_mw,
  e.body ->> '$.proposal.options[0].before.deviationMw' AS deviation_before_mw,
  e.body ->> '$.proposal.options[0].after.deviationMw' AS deviation_after_mw
FROM entries e WHERE e.type = 'proposal-raised' AND e.body -> '$.proposal.options[0].savingPerH' IS NOT NULL;

CREATE VIEW decision_costs AS
SELECT ${WHEN}, e.proposal_id, e.marker AS verdict, e.body ->> '$.decision.savingPerH' AS saving_per_h,
  coalesce(e.body ->> '$.decision.lessCurtailedMw', 0) AS less_curtailed_mw
FROM entries e WHERE e.type = 'decision' AND e.body -> '$.decision.savingPerH' IS NOT NULL;

CREATE VIEW prices AS
SELECT ${WHEN}, price.value ->> 'id' AS generator_id, price.value ->> 'costPerMwh' AS cost_per_mwh,
  price.value ->> 'scheduleMw' AS schedule_mw
FROM entries e, json_each(e.body, '$.prices') price WHERE e.type = 'prices';

CREATE VIEW ac_schedules AS
SELECT ${WHEN}, e.body ->> '$.schedule.lossMw' AS loss_mw, ${economics('$.schedule.economics')},
  e.body ->> '$.schedule.solveMs' AS solve_ms
FROM entries e WHERE e.type = 'ac-schedule';

CREATE VIEW transfers AS
SELECT ${WHEN}, transfer.value ->> 'id' AS generator_id, transfer.value ->> 'scheduleMw' AS schedule_mw,
  transfer.value ->> 'pMinMw' AS p_min_mw, transfer.value ->> 'pMaxMw' AS p_max_mw,
  transfer.value ->> 'costPerMwh' AS cost_per_mwh
FROM entries e, json_each(e.body, '$.schedule.transfers') transfer WHERE e.type = 'ac-schedule';
`;
