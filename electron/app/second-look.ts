// The gateway's `second-look` request: study mode on a logged moment, in one call.
import { lineOutagesIn, worstOutage } from '../../solver/analysis/contingency/line-outages.ts';
import { loadingAndVoltageOf } from '../../solver/model/limits.ts';
import { type StudyMethod, whatIf, type WhatIfState } from '../../solver/study/what-if.ts';
import { operatingCase } from '../protocol/operating-case.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { Look, Question, SecondLook, SettledLook } from '../protocol/second-look.ts';
import type { ConsoleState, Reading } from '../protocol/state.ts';
import { studyCaseAt } from '../protocol/study-case.ts';

export async function secondLook(state: ConsoleState, { method, margin, lines }: Question): Promise<SecondLook> {
  const { goodReading, inEffect } = state;
  const logged = studyCaseAt(state);
  if (!goodReading || !logged)
    throw new Refusal('There was no good reading yet at this moment. Move on a step and try again.');
  const unknown = lines.find(({ lineId }) => !state.grid.lines.some(({ id }) => id === lineId));
  if (unknown) throw new Refusal(`The session's case has no line "${unknown.lineId}".`);

  const asked = studyCaseAt(state, { fixedLines: lines }) ?? logged;
  const way: StudyMethod = method === 'local-droop' ? { method } : { method, margin };
  const again = whatIf(asked.grid, way, asked.options);
  const dispatched = inEffect && whatIf(logged.grid, { method: 'held', setPoints: logged.held }, logged.options).state;
  return {
    readingAtMs: goodReading.atMs,
    measured: measuredLook(state, goodReading),
    dispatched: dispatched && settledLook({ ...dispatched, heldBand: inEffect.heldBand }),
    again: again.state && settledLook(again.state),
    status: again.status === 'infeasible' ? 'not-found' : again.status,
  };
}

function settledLook(state: WhatIfState): SettledLook {
  const { point, contingencies = [], idle, transfers, layer, setPoints, ...figures } = state;
  return {
    ...figures,
    lossMw: point.lossMw,
    openLineIds: openLineIds(point.lines),
    converterMw: point.converters.map(({ pDcMw }) => pDcMw),
    worstOutage: worstOutage(lineOutagesIn(contingencies)),
  };
}

function measuredLook(state: ConsoleState, { snapshot, lossMw, economics }: Reading): Look {
  const grid = operatingCase(state, snapshot);
  const buses = snapshot.busPu.map((vPu) => ({ vPu: vPu ?? 0 }));
  const lines = grid.lines.map(({ closed }, place) => ({ closed, fromMw: snapshot.lineMw[place] ?? 0, toMw: 0 }));
  return {
    ...loadingAndVoltageOf(grid, { buses, lines }),
    lossMw,
    ...economics,
    openLineIds: openLineIds(grid.lines),
    converterMw: snapshot.converterMw,
  };
}

function openLineIds(lines: readonly { id: string; closed: boolean }[]): string[] {
  return lines.filter(({ closed }) => !closed).map(({ id }) => id);
}
