import type { Consequence } from '../../electron/protocol/consequence.ts';
import { describeLoads } from '../../electron/protocol/supply.ts';
import { worsened } from '../../solver/model/limits.ts';
import { mw, shownUnits } from '../format.ts';
import { violationsText } from '../words.ts';

/** What the operator must accept by name, as the end of "I accept that". Undefined where nothing gets worse. */
export function harmOf(consequence: Consequence): string | undefined {
  if ('unknown' in consequence) return 'its consequence is not known';
  const { before, after } = consequence;
  const unservedMw = (loads: typeof before.unserved, loadId: string): number =>
    loads.reduce((sum, { id, mw }) => sum + (id === loadId ? mw : 0), 0);
  const lost = [...new Set(after.unserved.map(({ id }) => id))]
    .map((id) => ({ id, mw: unservedMw(after.unserved, id) - unservedMw(before.unserved, id) }))
    .filter((load) => load.mw > 0 && mw(load.mw, 2) !== mw(0, 2));
  const broken = worsened(before.violations, after.violations, 0.005);
  const harms = [
    lost.length > 0 && `it cuts off ${describeLoads(lost, shownUnits.value)}`,
    broken.length > 0 && `it breaks a limit: ${violationsText(broken)}`,
  ];
  return harms.filter(Boolean).join(', and ') || undefined;
}
