import type { DispatchedGrid } from '../../../solver/analysis/contingency/comparison.ts';
import { backedOff } from '../../../solver/analysis/estimation/back-off.ts';
import type { ConductorCase, DcLayer } from '../../../solver/case/forms.ts';
import { withLayer } from '../../../solver/model/dc-layer.ts';
import { loadingAndVoltageOf } from '../../../solver/model/limits.ts';
import type { Consequence, PreviewedCommand, PreviewedState } from '../../protocol/consequence.ts';
import type { ConsoleEvent } from '../../protocol/events.ts';
import { estimatedPlant, operatingCase } from '../../protocol/operating-case.ts';
import { withPlan } from '../../protocol/plan.ts';
import { reduce } from '../../protocol/reducer.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import { cutOffLoads, orderedShedMw, shedLoads, withShed } from '../../protocol/supply.ts';
import { ThreadFailure } from '../../thread.ts';
import type { Context } from '../context.ts';
import { withinEquivalents } from '../cycle/ac-scheduler.ts';
import { bestForPlant, violationsOf } from '../cycle/best-for-plant.ts';
import { onSchedule } from '../cycle/on-schedule.ts';
import type { Measurement } from '../estimation/measurement.ts';
import type { MeasuredWithShed } from '../estimation/observer.ts';
import { inputsOf } from '../operator-inputs.ts';
import { deadlineMs, securityOptions, timeLimitS } from '../solver/solver-calls.ts';
import type { SolverClient } from '../solver/solver-client.ts';
import type { SequenceParts } from '../switching/sequence.ts';
import { feasibleOrders } from './feasible-orders.ts';
import { orderConditions } from './order-conditions.ts';
import { exemptionEvent, restoreEvents, restrictionEvent, shedEvents } from './restrictions.ts';

type Parts = Pick<SequenceParts, 'observer' | 'solver' | 'dispatcher'>;

const BEARING_ON_SECURITY: PreviewedCommand['type'][] = ['change-settings', 'exempt-outage', 'revoke-exemption'];

const UPPER_BOUND =
  'A load is shed altogether, and nothing measures its demand. These figures take all that was ordered to be off.';

/** The best dispatch on the last good data, without the command and with it. It logs nothing and sends nothing. */
export async function consequenceOf(
  { recorder, clock }: Context,
  parts: Parts,
  command: PreviewedCommand,
): Promise<Consequence> {
  const { state } = recorder;
  const changed = eventsOf(state, command).reduce((each, event) => reduce(each, { ...state.at, event }), state);
  const { observer } = parts;
  const { latest } = observer;
  if (!latest || clock.elapsedMs() - latest.measurement.atMs > state.settings.staleAfterS * 1000)
    return { unknown: 'There is no fresh data for the calculation.' };
  try {
    const before = await candidateUnder({ ...state, grid: observer.modelled }, latest, parts);
    const after = await candidateUnder({ ...changed, grid: observer.modelled }, latest, parts);
    if (!after) return { unknown: 'The solver found no resulting dispatch within its time limit.' };
    if (!before) return { unknown: 'No dispatch was found for the grid as it is.' };
    const { settings } = state;
    const comparesContingencies = BEARING_ON_SECURITY.includes(command.type);
    const contingencies = comparesContingencies
      ? await parts.solver.call(
          'compareDispatches',
          [before.dispatched, after.dispatched, timeLimitS(settings)],
          deadlineMs(settings),
        )
      : undefined;
    const caveats = [
      ...(comparesContingencies && !contingencies ? ['The contingency analysis did not finish in time.'] : []),
      ...orderConditions(feasibleOrders(changed, latest.measurement.snapshot)).map(({ message }) => message),
      ...(state.isShedUpperBound ? [UPPER_BOUND] : []),
    ];
    return {
      before: before.figures,
      after: after.figures,
      ...(caveats.length > 0 && { caveats }),
      ...(contingencies && { contingencies }),
    };
  } catch (error) {
    if (!(error instanceof ThreadFailure)) throw error;
    return { unknown: `The calculation failed: ${error.message}.` };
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
    case 'restore-loads':
      return restoreEvents(state, operator);
    default:
      return [restrictionEvent(state, command, operator)];
  }
}

/** Where the cycle would take the plant under these inputs, once every order is carried out. */
async function candidateUnder(
  state: ConsoleState,
  { measurement: latest, shedMw: offMw }: MeasuredWithShed,
  { solver, dispatcher }: Parts,
): Promise<{ figures: PreviewedState; dispatched: DispatchedGrid } | undefined> {
  const { prices } = state;
  const loadMw = withShed(operatingCase(state, latest.snapshot), offMw, orderedShedMw(state)).loads.map(
    ({ pMw }) => pMw,
  );
  const snapshot = { ...latest.snapshot, loadMw };
  const { overrides } = feasibleOrders(state, snapshot);
  const layer = withPlan(operatingCase({ ...state, overrides }, snapshot), { prices });
  const ac = latest.ac && (await scheduleUnder(state, latest.ac.grid, layer, solver));
  if (state.wholeCase && !ac) return undefined;

  const rated = onSchedule(layer, ac?.schedule);
  const physical = estimatedPlant(state, snapshot);
  const planned = { grid: backedOff(rated, latest.backOff), rated, physical, ac, inputs: inputsOf(state) };
  const found = await bestForPlant(planned, solver, dispatcher.lastOptimum);
  if (!found) return undefined;
  const { best } = found;
  const converterMw = best.converters.map(({ pDcMw }) => pDcMw);
  const converterBlocked = best.setPoints.map(({ control }) => control === 'off');
  const seen = { ...snapshot, busPu: best.buses.map(({ vPu }) => vPu), converterMw, converterBlocked };
  const demandMw = latest.snapshot.loadMw.map((mw, load) => mw + (offMw[load] ?? 0));
  const shedMw = orderedShedMw(state).map((mw, load) => Math.min(mw, demandMw[load]));
  const figures = {
    ...loadingAndVoltageOf(rated, best),
    lossMw: best.lossMw,
    ...('status' in best && !ac && best.costPerH !== undefined && { costPerH: best.costPerH }),
    converterMw,
    unserved: [...cutOffLoads(state.grid, seen), ...shedLoads({ grid: rated, shedMw })],
    violations: violationsOf(found, planned).filter(({ quantity }) => quantity !== 'unserved-load'),
  };
  return { figures, dispatched: { grid: rated, setPoints: best.setPoints, exempt: securityOptions(state).exempt } };
}

async function scheduleUnder(
  state: ConsoleState,
  whole: ConductorCase,
  layer: DcLayer,
  solver: SolverClient,
): Promise<Measurement['ac']> {
  const { settings } = state;
  const grid = withinEquivalents(withLayer(whole, layer), layer);
  const options = { ...securityOptions(state), timeLimitS: timeLimitS(settings) };
  const schedule = await solver.call('scheduleOf', [grid, options], deadlineMs(settings));
  return schedule && { grid: whole, schedule };
}
