import type { GridCase } from '../../solver/grid/case.ts';
import { loadingAndVoltageOf } from '../../solver/limits.ts';
import type { CandidateTopology, Consequence, PreviewedCommand } from '../protocol/consequence.ts';
import type { ConsoleEvent } from '../protocol/events.ts';
import { operatingCase } from '../protocol/operating-case.ts';
import { withPlan } from '../protocol/plan.ts';
import { reduce } from '../protocol/reducer.ts';
import type { ConsoleState } from '../protocol/state.ts';
import { cutOffLoads, orderedShedMw, shedLoads, withShed } from '../protocol/supply.ts';
import { ThreadFailure } from '../thread.ts';
import type { Context } from './context.ts';
import type { GoodSnapshot } from './measurement.ts';
import { exemptionEvent, restrictionEvent, shedEvents } from './restrictions.ts';
import type { SequenceParts } from './sequence.ts';
import { deadlineMs, securityOptions, timeLimitS } from './solver-calls.ts';
import type { SolverClient } from './solver-client.ts';

/** The best dispatch on the last good data, without the command and with it. It logs nothing and sends nothing. */
export async function consequenceOf(
  { recorder, clock }: Context,
  { observer, solver }: Pick<SequenceParts, 'observer' | 'solver'>,
  command: PreviewedCommand,
): Promise<Consequence> {
  const { state } = recorder;
  const changed = eventsOf(state, command).reduce((each, event) => reduce(each, { ...state.at, event }), state);
  const { latest } = observer;
  if (!latest || clock.elapsedMs() - latest.atMs > state.settings.staleAfterS * 1000)
    return { unknown: 'There is no fresh data to work it out on.' };
  try {
    const before = await candidateUnder(state, latest, solver);
    const after = await candidateUnder(changed, latest, solver);
    if (!after) return { unknown: 'The solver found no dispatch for afterwards in the time that it has.' };
    return before ? { before, after } : { unknown: 'No dispatch was found for the grid as it is.' };
  } catch (error) {
    if (!(error instanceof ThreadFailure)) throw error;
    return { unknown: `The solver could not work it out: ${error.message}.` };
  }
}

function eventsOf(state: ConsoleState, command: PreviewedCommand): ConsoleEvent[] {
  const operator = state.operator ?? '';
  switch (command.type) {
    case 'change-settings':
      return [{ type: 'settings-changed', changes: command.changes, operator }];
    case 'exempt-outage':
    case 'revoke-exemption':
      return [exemptionEvent(state, command, operator)];
    case 'shed-loads':
      return shedEvents(state, command, operator);
    default:
      return [restrictionEvent(state, command, operator)];
  }
}

async function candidateUnder(
  state: ConsoleState,
  { snapshot, modelled }: { snapshot: GoodSnapshot; modelled: GridCase },
  solver: SolverClient,
): Promise<CandidateTopology | undefined> {
  const { settings } = state;
  const shedMw = orderedShedMw(state);
  const measured = operatingCase({ ...state, grid: modelled }, snapshot);
  const loadMw = withShed(measured, state.shedMw ?? [], shedMw).loads.map(({ pMw }) => pMw);
  const grid = withPlan(operatingCase({ ...state, grid: modelled }, { ...snapshot, loadMw }), state);
  const options = { margin: settings.margin, timeLimitS: timeLimitS(settings), ...securityOptions(state) };
  const best = await solver.call('bestDispatch', [grid, options], deadlineMs(settings));
  if (!best) return undefined;
  const converterMw = best.converters.map(({ pDcMw }) => pDcMw);
  const seen = { ...snapshot, busPu: best.buses.map(({ vPu }) => vPu), converterMw, loadMw };
  return {
    ...loadingAndVoltageOf(grid, best),
    lossMw: best.lossMw,
    converterMw,
    unserved: [...cutOffLoads(state.grid, seen, best.setPoints), ...shedLoads({ grid, shedMw })],
    violations: 'violations' in best ? best.violations.filter(({ quantity }) => quantity !== 'unserved-load') : [],
  };
}
