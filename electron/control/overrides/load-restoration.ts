import { unitsOf } from '../../../solver/case/units.ts';
import { describeViolation, worsened, worstFirst } from '../../../solver/model/limits.ts';
import type { Consequence } from '../../protocol/consequence.ts';
import { Refusal } from '../../protocol/refusal.ts';
import type { ConsoleState } from '../../protocol/state.ts';
import { describeLoads, orderedShedMw } from '../../protocol/supply.ts';
import { DRIFT_SHARE } from '../set-point-check.ts';

/** Refuses to restore all shed load unless the best dispatch would serve it, with no new or worse violation. */
export function requireRestorable(state: ConsoleState, consequence: Consequence): void {
  if ('unknown' in consequence) throw new Refusal(`Load is not restored. ${consequence.unknown}`);
  const { before, after } = consequence;
  const [worst] = worstFirst(worsened(before.violations, after.violations, DRIFT_SHARE));
  if (worst)
    throw new Refusal(
      `Load is not restored: ${describeViolation(worst)}. Restore the network first, or only part of the load.`,
    );
  const orderedMw = orderedShedMw(state);
  const shedIds = state.grid.loads.filter((_, load) => orderedMw[load] > 0).map(({ id }) => id);
  const cutOff = after.unserved.filter(({ id }) => shedIds.includes(id));
  if (cutOff.length > 0)
    throw new Refusal(`Load is not restored: ${describeLoads(cutOff, unitsOf(state.grid))} would have no supply.`);
}
