import { isLive } from '../../electron/protocol/plant.ts';
import type { Proposal, ProposalOption } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { clockTime } from '../../electron/protocol/times.ts';
import { benefitMwOf, restoresLoad } from '../../solver/advice/switch-option.ts';
import { indexById, islandsOf, topologyOf, withOperations, withTopology } from '../../solver/case/topology.ts';
import { listSome, nameSome } from '../../solver/case/wording.ts';
import { violationsText } from '../captions.ts';
import { figure, mw, signed, withUnit } from '../format.ts';
import { type ConverterRedispatch, redispatchThrough } from '../operating/redispatch.ts';
import { isNotAdvised } from './risks.ts';

// What approving an option does beside moving its breakers, and whether it is still advised.

/** From the measured powers. Undefined in journals that did not keep the steps' powers. */
export function redispatchOf(
  { grid, goodReading }: ConsoleState,
  { steps }: ProposalOption,
): ConverterRedispatch[] | undefined {
  const stages = steps.flatMap(({ converterMw }) => (converterMw ? [converterMw] : []));
  return goodReading && stages.length > 0
    ? redispatchThrough(grid, goodReading.snapshot.converterMw, stages)
    : undefined;
}

/** The two that move furthest, signed as on the diagram: "up" would mislead for a converter that delivers less. */
export function redispatchInBrief(moves: readonly ConverterRedispatch[]): string {
  const power = (pMw: number): string => figure(pMw, 0, 'MW', signed);
  const words = moves.map(({ id, fromMw, viaMw, toMw }) => {
    const [furthestMw] = [toMw, ...viaMw].sort((a, b) => Math.abs(b - fromMw) - Math.abs(a - fromMw));
    const intermediate = power(furthestMw) === power(toMw) ? '' : ` (intermediate: ${power(furthestMw)})`;
    return `${id} ${power(fromMw)} → ${withUnit(toMw, 0, 'MW', signed)}${intermediate}`;
  });
  return listSome(words, 2);
}

/** What makes it urgent: load first. */
export function reliefOf({ relieves }: ProposalOption): { verb: string; text: string }[] {
  const loads = relieves.filter(({ quantity }) => quantity === 'unserved-load');
  const limits = relieves.filter((each) => !loads.includes(each));
  const loadMw = loads.reduce((sum, { value }) => sum + value, 0);
  const places = listSome(
    loads.map(({ elementId }) => elementId),
    3,
  );
  return [
    ...(loads.length > 0 ? [{ verb: 'Restores', text: `${mw(loadMw)} of load at ${places}` }] : []),
    ...(limits.length > 0 ? [{ verb: 'Relieves', text: violationsText(limits) }] : []),
  ];
}

/** What to be sure of on site before a breaker closes. */
export function cautionsOf(state: ConsoleState, option: ProposalOption): string[] {
  const energised = energisedBusIds(state, option);
  const reclosed = (option.recloses ?? []).map(({ lineId, trippedUtcMs }) => {
    const when = trippedUtcMs === undefined ? 'before this session' : `at ${clockTime(trippedUtcMs)}`;
    return `${lineId}, which tripped ${when}`;
  });
  return [
    ...(reclosed.length > 0 ? [`Recloses ${reclosed.join(', and ')}. The fault may still be there.`] : []),
    ...(energised.length > 0
      ? [`Energises ${nameSome(energised)}, now de-energised. Make sure that nobody works there.`]
      : []),
  ];
}

function energisedBusIds({ grid, goodReading }: ConsoleState, { operations }: ProposalOption): string[] {
  if (!goodReading) return [];
  const { busPu, breakers } = goodReading.snapshot;
  const isDead = (bus: number): boolean => !isLive(busPu[bus] ?? 1);
  const after = withOperations(
    withTopology(
      grid,
      breakers.map((each) => each === 'closed'),
    ),
    operations,
  );
  const closedOnto = operations
    .filter(({ action }) => action === 'close')
    .map(({ lineId }) => indexById(grid.buses)(grid.lines[indexById(grid.lines)(lineId)].from));
  return islandsOf(after, topologyOf(after))
    .filter((buses) => closedOnto.some((bus) => buses.includes(bus)) && !buses.every(isDead))
    .flatMap((buses) => buses.filter(isDead).map((bus) => grid.buses[bus].id));
}

/** Why an option is no longer advised, if it is not. */
export function caveatOf(
  state: ConsoleState,
  stale: boolean,
  { origin }: Proposal,
  option: ProposalOption,
): { tag: string; reason: string } | undefined {
  if (stale || state.reading?.snapshot.faults.length || state.held) {
    const cause = stale || !state.held ? 'The data is not good.' : state.held;
    return { tag: 'Not checked', reason: `${cause} These figures are from before that.` };
  }
  if (origin === 'operator') return undefined;
  const tag = 'No longer advised';
  if (option.obstacle || !option.after) {
    const mayShed = restoresLoad(option) && state.sheddable;
    return {
      tag: 'No safe sequence',
      reason: mayShed ? 'If the load is too much to pick up at once, shed part of it first.' : 'See why below.',
    };
  }
  if (option.relieves.length > 0) return undefined;
  if (option.after.violations.length > 0) return { tag, reason: 'It would now violate a limit.' };
  if (isNotAdvised(state, option)) return { tag, reason: 'It would now lower security.' };
  return benefitMwOf(option) <= 0 && !option.secures
    ? { tag, reason: 'At the present loads it saves nothing.' }
    : undefined;
}
