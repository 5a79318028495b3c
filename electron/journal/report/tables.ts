import { describeEffect } from '../../../solver/analysis/contingency/contingencies.ts';
import { nameOperations } from '../../../solver/case/topology.ts';
import { figureIn, scaleOf, unitsOf } from '../../../solver/case/units.ts';
import { sentence } from '../../../solver/case/wording.ts';
import { type Benefit, benefitOf, describeBenefit } from '../../protocol/benefit.ts';
import { describeEvent } from '../../protocol/describe.ts';
import type { Entry, EventType } from '../../protocol/events.ts';
import { describeExposures, nameOutages } from '../../protocol/security.ts';
import { dateTime, elapsedText } from '../../protocol/times.ts';
import type { LoggedSession } from '../logged-session.ts';
import { type Content, html, type Html } from './html.ts';

/** A report is for reading; the CSV export has no limit. */
const MOST_ROWS = 1000;

const CHANGES: EventType[] = [
  'signed-in',
  'mode-changed',
  'settings-changed',
  'line-locked',
  'line-released',
  'shedding-offered',
  'shedding-offer-withdrawn',
  'override-set',
  'override-cleared',
  'refusal',
  'fault-injected',
  'dispatch-held',
  'cycles-missed',
  'entries-dropped',
  'session-ended',
];

const word = (text: string): Html => html`<span class="word">${text}</span>`;

export function proposalTable(session: LoggedSession): Html {
  const units = unitsOf(session.header.grid);
  const { unit } = scaleOf(units, 'MW');
  const { priced } = session.header;
  const benefitCell = (benefit: Benefit): string =>
    priced ? describeBenefit(benefit, units) : figureIn(units, benefit.savingMw, 'MW', 3);
  const columns = ['Proposal', priced ? 'Benefit' : `Saving, ${unit}`, 'Decision', 'Outcome'];
  return table(session, 'Proposals and decisions', "type = 'proposal-raised'", columns, ({ seq, event }) => {
    if (event.type !== 'proposal-raised') return [];
    const { id, origin, urgent, options } = event.proposal;
    const later = session.select(
      'ofProposal',
      `AND seq > :seq AND type IN ('decision', 'proposal-withdrawn', 'sequence-ended') ORDER BY seq LIMIT 2`,
      { proposalId: id, seq },
    );
    let [{ operations }] = options;
    let benefit = benefitOf(options[0]);
    let decision: Content = 'Unanswered';
    let outcome: Content = 'Still waiting at the end';
    for (const { event: next, elapsedMs } of later) {
      const at = ` at ${elapsedText(elapsedMs)}`;
      if (next.type === 'decision') {
        const { verdict, operator, reason, acknowledged } = next.decision;
        const risk = acknowledged && `, accepting that it leaves ${describeExposures(acknowledged, units)}`;
        ({ operations } = next.decision);
        benefit = next.decision;
        decision = html`<b>${word(verdict)}</b> by ${operator}${at}${risk}${reason && html`<br /><q>${reason}</q>`}`;
        outcome = verdict === 'approved' ? 'Not finished by the end' : 'Nothing switched';
      } else if (next.type === 'proposal-withdrawn' || next.type === 'sequence-ended') {
        outcome = ['outcome' in next ? word(next.outcome) : 'Withdrawn', at, next.reason && `: ${next.reason}`];
      }
    }
    const lines = operations.map((each) => html`<div class="operation">${nameOperations([each])}</div>`);
    const kind = origin === 'operator' ? ' (requested)' : urgent && ' (urgent)';
    return [html`<b>${id}</b>${kind}${lines}`, benefitCell(benefit), decision, outcome];
  });
}

export function securityTable(session: LoggedSession): Html {
  const columns = ['N-1 violations', 'Worst contingency', 'Consequence'];
  const condition = "type = 'security' AND body ->> 'insecure' IS NOT NULL";
  return table(session, 'N-1 security', condition, columns, ({ event }) => {
    if (event.type !== 'security') return [];
    const { worst } = event.screening;
    const violations = nameOutages(event.insecure ?? []) || 'None';
    return [
      violations,
      worst && word(`${worst.outage.kind} ${worst.outage.id}`),
      worst && sentence(describeEffect(worst)),
    ];
  });
}

export function alarmTable(session: LoggedSession): Html {
  const columns = ['Priority', 'Alarm', 'Change'];
  const condition = "type = 'alarm' AND body ->> 'change' != 'updated'";
  return table(session, 'Alarms', condition, columns, ({ event }) => {
    if (event.type !== 'alarm') return [];
    const { alarm, change, operator } = event;
    const what = change === 'raised' ? html`<b>${word(change)}</b>` : [word(change), operator && ` by ${operator}`];
    return [word(alarm.priority), alarm.message, what];
  });
}

export function changeTable(session: LoggedSession): Html {
  const condition = `type IN (${CHANGES.map((type) => `'${type}'`).join(', ')})`;
  return table(session, 'Other events', condition, ['Event'], ({ event }) => [
    describeEvent(event, unitsOf(session.header.grid))?.text,
  ]);
}

function table(
  session: LoggedSession,
  title: string,
  condition: string,
  columns: string[],
  cellsOf: (entry: Entry) => Content[],
): Html {
  const entries = session.select('listed', `AND ${condition} AND seq <= :last ORDER BY seq LIMIT ${MOST_ROWS + 1}`);
  if (entries.length === 0)
    return html`<h2>${title}</h2>
      <p>None.</p>`;
  const row = (entry: Entry): Html =>
    html`<tr>
      <td class="time">${dateTime(entry.utcMs)}</td>
      <td class="time">${elapsedText(entry.elapsedMs)}</td>
      ${cellsOf(entry).map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<h2>${title}</h2>
    <table>
      <thead>
        <tr>
          ${['Time, UTC', 'Elapsed', ...columns].map((column) => html`<th>${column}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${entries.slice(0, MOST_ROWS).map(row)}
      </tbody>
    </table>
    ${entries.length > MOST_ROWS && html`<p><b>These are the first ${MOST_ROWS}.</b> The CSV export of events has them all.</p>`}`;
}
