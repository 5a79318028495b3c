// The gateway's `second-look` request: study mode's `whatIf` on the DC grid of a logged moment, conductor by conductor.
import { lineOutagesIn, worstOutage } from '../../solver/analysis/contingency/line-outages.ts';
import { caseSetPoints, withConvertersOff } from '../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { loadingAndVoltageOf } from '../../solver/model/limits.ts';
import { type StudyMethod, whatIf, type WhatIfState } from '../../solver/study/what-if.ts';
import { economicsAt } from '../control/estimation/economics.ts';
import { operatingCase } from '../protocol/operating-case.ts';
import { withPlan } from '../protocol/plan.ts';
import { preContingencyOf } from '../protocol/pre-contingency.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { FlowLook, Look, Question, SecondLook } from '../protocol/second-look.ts';
import { type ConsoleState, type Reading, securityOf } from '../protocol/state.ts';
import { studyOptionsOf } from '../protocol/study-requests.ts';

export async function secondLook(state: ConsoleState, { method, margin, lines }: Question): Promise<SecondLook> {
  const { goodReading, inEffect } = state;
  const base = preContingencyOf(state);
  if (!goodReading || !base)
    throw new Refusal('There was no good reading yet at this moment. Move on a step and try again.');
  if (state.wholeCase && !state.schedule)
    throw new Refusal('The AC networks had no schedule yet at this moment. Move on a step and try again.');

  const operating = withPlan(operatingCase(state, base.snapshot), state);
  const grid = { ...operating, lines: base.grid.lines, security: securityOf(state) };
  const options = studyOptionsOf(state);
  // The converters' own set-points are those of the case as filed, not of the loads as measured.
  const way: StudyMethod =
    method === 'local-droop' ? { method: 'held', setPoints: caseSetPoints(state.grid) } : { method, margin };
  const asked = whatIf(withHeldLines(grid, lines), way, options);
  // The console drops the paper's margin where that has no dispatch.
  const dropsMargin = !asked.state && method !== 'local-droop' && margin === 'paper';
  const again = dropsMargin ? whatIf(withHeldLines(grid, lines), { method, margin: 'none' }, options) : asked;
  const held: StudyMethod = { method: 'held', setPoints: base.setPoints };
  const dispatched = inEffect && whatIf(withConvertersOff(grid, base.setPoints), held, options).state;
  return {
    readingAtMs: goodReading.atMs,
    measured: measuredLook(grid, goodReading),
    dispatched: dispatched && { ...flowLook(state, dispatched), heldBand: inEffect.heldBand },
    again: again.state && flowLook(state, again.state),
    status: again.status === 'infeasible' ? 'not-found' : again.status,
  };
}

function withHeldLines(grid: GridCase, held: Question['lines']): GridCase {
  const unknown = held.find(({ lineId }) => !grid.lines.some(({ id }) => id === lineId));
  if (unknown) throw new Refusal(`The session's case has no line "${unknown.lineId}".`);
  const closed = new Map(held.map((line) => [line.lineId, line.closed]));
  const lines = grid.lines.map((line) =>
    closed.has(line.id) ? { ...line, closed: closed.get(line.id) === true, switchable: false } : line,
  );
  return { ...grid, lines };
}

function flowLook(state: ConsoleState, found: WhatIfState): FlowLook {
  const { point, layer, heldBand, cutOffMw, violations, contingencies = [] } = found;
  return {
    ...loadingAndVoltageOf(layer, point),
    lossMw: point.lossMw,
    ...economicsAt(state, layer, point.generators),
    openLineIds: openLineIds(layer),
    converterMw: point.converters.map(({ pDcMw }) => pDcMw),
    heldBand,
    cutOffMw,
    violations,
    worstOutage: worstOutage(lineOutagesIn(contingencies)),
  };
}

function measuredLook(grid: GridCase, { snapshot, lossMw, economics }: Reading): Look {
  const buses = snapshot.busPu.map((vPu) => ({ vPu: vPu ?? 0 }));
  const lines = grid.lines.map(({ closed }, place) => ({ closed, fromMw: snapshot.lineMw[place] ?? 0, toMw: 0 }));
  return {
    ...loadingAndVoltageOf(grid, { buses, lines }),
    lossMw,
    ...economics,
    openLineIds: openLineIds(grid),
    converterMw: snapshot.converterMw,
  };
}

function openLineIds({ lines }: GridCase): string[] {
  return lines.filter(({ closed }) => !closed).map(({ id }) => id);
}
