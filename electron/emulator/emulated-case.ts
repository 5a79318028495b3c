import { droopFlow } from '../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../solver/analysis/power-flow/set-points.ts';
import { withDependentLoadsServed } from '../../solver/analysis/power-flow/supply.ts';
import { acNodesOf, rangeMw } from '../../solver/case/ac-node.ts';
import { type Converter, type GridCase, hasAcNetwork } from '../../solver/case/case.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { caseAt, type Profile } from '../../solver/case/profile.ts';
import { dcLayerOf } from '../../solver/model/dc-layer.ts';
import { flowViolations } from '../../solver/model/limits.ts';
import { solve } from '../../solver/problems/solve.ts';

const START_TIME_LIMIT_S = 2;

/**
 * The plant for a case: its DC layer. In a file made for an optimal power flow the converters' own set-points are often
 * placeholders. Where the grid cannot hold them within its limits, the plant starts at rest, with every converter in droop.
 */
export function emulatedCase(grid: GridCase): DcLayer {
  const layer = dcLayerOf(grid);
  if (!hasAcNetwork(grid)) return layer;
  const atRest = {
    ...layer,
    converters: layer.converters.map((converter) => ({
      ...converter,
      control: undefined,
      setPDcMw: undefined,
      setVPu: undefined,
    })),
  };
  const [asGiven, resting] = [layer, atRest].map(feedingPassiveIslands);
  const [own, rested] = [asGiven, resting].map((each) => droopFlow(each, caseSetPoints(each)));
  const holds = own.deadBusIds.length <= rested.deadBusIds.length && flowViolations(layer, own).length === 0;
  return holds ? asGiven : resting;
}

/** The only converter that feeds an AC island with no generator carries its load from the start. */
function feedingPassiveIslands(layer: DcLayer): DcLayer {
  const served = withDependentLoadsServed(layer);
  const [freeNodes, servedNodes] = [layer, served].map(acNodesOf);
  const flow = droopFlow(served, caseSetPoints(served));
  const converters = layer.converters.map((converter, index): Converter => {
    const isFeeder = rangeMw(freeNodes[index]) > 0 && rangeMw(servedNodes[index]) === 0;
    const { pDcMw } = flow.converters[index];
    return isFeeder && pDcMw < 0 ? { ...converter, control: 'power', setPDcMw: pDcMw } : converter;
  });
  return { ...layer, converters };
}

/**
 * Where a case gives no set-points, its generators share the load by their size, blind to the lines. No operator would
 * have left a grid so. If that violates a short-term limit, the plant is given a dispatch that keeps them all instead.
 */
export function inOperation(grid: DcLayer, profile?: Profile): DcLayer {
  const hasOwn = grid.converters.some(({ control, setPDcMw, setVPu }) => (control ?? setPDcMw ?? setVPu) !== undefined);
  if (hasOwn) return grid;
  const atStart = profile ? caseAt(grid, profile, 0) : grid;
  if (flowViolations(atStart, droopFlow(atStart, caseSetPoints(grid)), 'short-term').length === 0) return grid;
  const result = solve(atStart, { static: true, margin: 'none', security: 'none', timeLimitS: START_TIME_LIMIT_S });
  if (!('setPoints' in result)) return grid;
  return {
    ...grid,
    converters: grid.converters.map((converter, index) => {
      const { vPu, pDcMw } = result.setPoints[index];
      return { ...converter, setVPu: vPu, setPDcMw: pDcMw };
    }),
  };
}
