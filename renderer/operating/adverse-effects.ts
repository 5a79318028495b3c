import type { Consequence } from '../../electron/protocol/consequence.ts';
import { describeLoads } from '../../electron/protocol/supply.ts';
import { worsened } from '../../solver/model/limits.ts';
import { violationsText } from '../captions.ts';
import { mw, shownUnits } from '../format.ts';

/** What the operator must accept by name, as the end of "I accept that". Undefined where nothing gets worse. */
export function adverseEffectsOf(consequence: Consequence): string | undefined {
  if ('unknown' in consequence) return 'its consequence is not known';
  const { before, after } = consequence;
  const unservedMw = (loads: typeof before.unserved, loadId: string): number =>
    loads.reduce((sum, { id, mw }) => sum + (id === loadId ? mw : 0), 0);
  const lost = [...new Set(after.unserved.map(({ id }) => id))]
    .map((id) => ({ id, mw: unservedMw(after.unserved, id) - unservedMw(before.unserved, id) }))
    .filter((load) => load.mw > 0 && mw(load.mw, 2) !== mw(0, 2));
  const violations = worsened(before.violations, after.violations, 0.005);
  const effects = [
    lost.length > 0 && `it cuts off ${describeLoads(lost, shownUnits.value)}`,
    violations.length > 0 && `it causes a violation: ${violationsText(violations)}`,
  ];
  return effects.filter(Boolean).join(', and ') || undefined;
}
