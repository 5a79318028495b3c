// What an answer comes to, in words.
import { isInsecure } from '../../electron/protocol/security.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { conductorCaseOf } from '../../solver/case/poles.ts';
import type { Operation } from '../../solver/case/topology.ts';
import { nameSome } from '../../solver/case/wording.ts';
import type { WhatIfState } from '../../solver/study/what-if.ts';
import { violationsText } from '../captions.ts';
import { mw, percent, perHour } from '../format.ts';
import type { StudyAnswer } from './results-store.ts';

/** The solver's own relative gap: a smaller difference is none. */
const SAME_SHARE = 1e-4;
/** The losses are about a hundredth of what is paid for. */
const SAME_COST_SHARE = SAME_SHARE / 100;

const STATUS_NAMES: Record<StudyAnswer['status'], string> = {
  flow: 'Power flow',
  optimal: 'Proven optimal',
  feasible: 'Best found',
  emergency: 'Minimum violation',
  infeasible: 'Infeasible',
  'not-found': 'None found',
  failed: 'Solver failed',
};

const deadBusIds = ({ point }: WhatIfState): string[] => point.buses.filter(({ vPu }) => vPu === 0).map(({ id }) => id);

export function isWithinLimits({ state }: StudyAnswer): boolean {
  return state !== undefined && state.cutOffMw === 0 && state.violations.length === 0 && deadBusIds(state).length === 0;
}

export function statusText({ status, state }: StudyAnswer): string {
  if (state?.cutOffMw) return `${mw(state.cutOffMw)} cut off`;
  if (state && deadBusIds(state).length > 0) return 'De-energised buses';
  return status === 'flow' && state?.violations.length ? 'Violations' : STATUS_NAMES[status];
}

export function insecureCount({ contingencies }: WhatIfState): number | undefined {
  return contingencies?.filter(isInsecure).length;
}

/** Load not served comes first, then dead buses, then violations, and only then what is saved. */
export function verdictOf(answer: StudyAnswer, atStart?: WhatIfState): string {
  const { state, status, notes } = answer;
  if (!state) return [`${STATUS_NAMES[status]}.`, ...notes].join(' ');
  const dead = deadBusIds(state);
  const violations = state.violations.filter(({ quantity }) => quantity !== 'unserved-load');
  const abnormalities = [
    state.cutOffMw > 0 && `${mw(state.cutOffMw)} of load is cut off.`,
    dead.length > 0 && `No steady state at ${nameSome(dead)}: each part needs a generator that can balance it.`,
    violations.length > 0 && `Violations: ${violationsText(violations)}.`,
  ].filter(Boolean);
  if (abnormalities.length > 0) return abnormalities.join(' ');
  if (state.idle && status === 'flow') return 'Nothing flows on these set-points. Pick an OPF to see a dispatch.';
  const figure = state.costPerH === undefined ? `Loss ${mw(state.point.lossMw, 3)}` : `Cost ${perHour(state.costPerH)}`;
  return `${[figure, atStart && changeText(state, atStart)].filter(Boolean).join(', ')}. No violations.`;
}

function changeText(state: WhatIfState, before: WhatIfState): string | undefined {
  if (before.cutOffMw > 0 || (state.costPerH === undefined) !== (before.costPerH === undefined)) return undefined;
  const than = (more: number): string => `${more > 0 ? 'more' : 'less'} than at the start`;
  if (state.costPerH !== undefined && before.costPerH !== undefined) {
    const more = state.costPerH - before.costPerH;
    return Math.abs(more) > SAME_COST_SHARE * Math.abs(before.costPerH)
      ? `${perHour(Math.abs(more))} ${than(more)}`
      : undefined;
  }
  const moreMw = state.point.lossMw - before.point.lossMw;
  const share = Math.abs(moreMw) / before.point.lossMw;
  return share > SAME_SHARE && share < Infinity
    ? `${mw(Math.abs(moreMw), 3)} (${percent(share, 1)}) ${than(moreMw)}`
    : undefined;
}

/** The lines that stand otherwise in `after`, closings first. One that only `after` has is no switch. */
export function switchesBetween(before: GridCase, after: Pick<GridCase, 'lines'>): Operation[] {
  const wasClosed = new Map(conductorCaseOf(before).lines.map(({ id, closed }) => [id, closed]));
  return after.lines
    .filter(({ id, closed }) => wasClosed.get(id) === !closed)
    .toSorted((one, other) => Number(other.closed) - Number(one.closed))
    .map(({ id, closed }) => ({ lineId: id, action: closed ? 'close' : 'open' }));
}
