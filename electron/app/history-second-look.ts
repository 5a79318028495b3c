import { screenOutages, worstOutage } from '../../solver/analysis/contingency/line-outages.ts';
import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { topologyOf, withTopology } from '../../solver/case/topology.ts';
import { flowViolations, loadingAndVoltageOf } from '../../solver/model/limits.ts';
import { hasDispatch } from '../../solver/problems/dispatch/result.ts';
import { economicsAt } from '../control/estimation/economics.ts';
import { securityOptions } from '../control/solver/solver-calls.ts';
import { SolverClient } from '../control/solver/solver-client.ts';
import { operatingCase } from '../protocol/operating-case.ts';
import { withPlan } from '../protocol/plan.ts';
import type { DispatchRecord } from '../protocol/records.ts';
import { Refusal } from '../protocol/refusal.ts';
import type { Look, Question, SecondLook, SettledLook } from '../protocol/second-look.ts';
import type { ConsoleState, Reading } from '../protocol/state.ts';
import { ThreadFailure } from '../thread.ts';

/** Beyond its own time limit, after which a solver counts as hung. */
const GRACE_MS = 30_000;

type Answer = Pick<SecondLook, 'again' | 'status'>;

/** Solves a logged moment again, with the loads, locks, overrides, prices and transfers of that moment. */
export async function secondLook(state: ConsoleState, question: Question): Promise<SecondLook> {
  const reading = state.goodReading;
  if (!reading) throw new Refusal('There was no good reading yet at this moment. Move on a step and try again.');
  if (state.wholeCase && !state.schedule)
    throw new Refusal('The AC networks had no schedule yet at this moment. Move on a step and try again.');
  const grid = withPlan(operatingCase(state, reading.snapshot), state);
  return {
    readingAtMs: reading.atMs,
    measured: measuredLook(grid, reading),
    dispatched: state.inEffect && settledLook(state, grid, state.inEffect),
    ...(await answer(state, withHeldLines(grid, question.lines), question)),
  };
}

function withHeldLines(grid: GridCase, lines: Question['lines']): GridCase {
  const held = new Map(lines.map(({ lineId, closed }) => [lineId, closed]));
  const unknown = lines.find(({ lineId }) => !grid.lines.some(({ id }) => id === lineId));
  if (unknown) throw new Refusal(`The session's case has no line "${unknown.lineId}".`);
  return {
    ...grid,
    lines: grid.lines.map((line) => {
      const closed = held.get(line.id);
      return closed === undefined ? line : { ...line, closed, switchable: false };
    }),
  };
}

async function answer(state: ConsoleState, grid: GridCase, { method, margin }: Question): Promise<Answer> {
  // The converters' own set-points are those of the case as filed, not of the loads as measured.
  if (method === 'local-droop')
    return { status: 'flow', again: settledLook(state, grid, { setPoints: caseSetPoints(state.grid) }) };

  const { solverLimitS: timeLimitS, maxOperations } = state.settings;
  const deadlineMs = 1000 * timeLimitS + GRACE_MS;
  const options = { margin, timeLimitS, ...securityOptions(state) };
  const solver = new SolverClient();
  try {
    if (method === 'topology') {
      const best = await solver.call('solve', [grid, { ...options, maxOperations }], deadlineMs);
      if (hasDispatch(best)) {
        return { status: best.status, again: settledLook(state, withTopology(grid, topologyOf(best)), best) };
      }
    }
    const best = await solver.call('bestDispatch', [grid, options], deadlineMs);
    if (!best) return { status: 'not-found' };
    return { status: 'status' in best ? best.status : 'emergency', again: settledLook(state, grid, best) };
  } catch (error) {
    throw error instanceof ThreadFailure ? new Refusal(`The solver gave no second look: ${error.message}.`) : error;
  } finally {
    await solver.close();
  }
}

function settledLook(
  state: ConsoleState,
  grid: GridCase,
  { setPoints, heldBand }: Pick<DispatchRecord, 'setPoints' | 'heldBand'>,
): SettledLook {
  const flow = droopFlow(grid, setPoints);
  return {
    ...loadingAndVoltageOf(grid, flow),
    lossMw: flow.lossMw,
    ...economicsAt(state, grid, flow.generators),
    openLineIds: openLineIds(grid),
    converterMw: flow.converters.map(({ pDcMw }) => pDcMw),
    heldBand,
    cutOffMw: flow.cutOffMw,
    violations: flowViolations(grid, flow),
    worstOutage: worstOutage(screenOutages(grid, setPoints)),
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

function openLineIds(grid: GridCase): string[] {
  return grid.lines.filter(({ closed }) => !closed).map(({ id }) => id);
}
