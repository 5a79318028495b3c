import { dcLayerOf } from '../../solver/ac/dc-layer.ts';
import { droopFlow } from '../../solver/flow/droop-flow.ts';
import { caseSetPoints } from '../../solver/flow/set-points.ts';
import { hasAcNetwork } from '../../solver/grid/ac-case.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { flowViolations } from '../../solver/limits.ts';

/**
 * The plant for a case: its DC layer. In a file made for an optimal power flow the converters' own set-points are often
 * placeholders. Where the grid cannot hold them within its limits, the plant starts at rest, with every converter in droop.
 */
export function emulatedCase(grid: GridCase): GridCase {
  if (!hasAcNetwork(grid)) return grid;
  const layer = dcLayerOf(grid);
  const atRest = {
    ...layer,
    converters: layer.converters.map((converter) => ({
      ...converter,
      control: undefined,
      setPDcMw: undefined,
      setVPu: undefined,
    })),
  };
  const [own, resting] = [layer, atRest].map((each) => droopFlow(each, caseSetPoints(each)));
  const holds = own.deadBusIds.length <= resting.deadBusIds.length && flowViolations(layer, own).length === 0;
  return holds ? layer : atRest;
}
