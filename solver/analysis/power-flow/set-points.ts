import { acNodesOf, rangeMw } from '../../case/ac-node.ts';
import type { GridCase } from '../../case/case.ts';
import type { ConductorCase } from '../../case/forms.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { conductorCaseOf } from '../../case/poles.ts';
import { indexById, islandsOf } from '../../case/topology.ts';
import { droopShapeOf } from '../../model/elements/droop.ts';
import { converterVoltagesPu, type Measured } from '../../model/point.ts';

/**
 * The set-points before any dispatch. Where the case gives no power, the generators of an island share its load,
 * less what fixed sources supply, in proportion to their range.
 */
export function caseSetPoints(given: GridCase): SetPoint[] {
  const grid = conductorCaseOf(given);
  const nodes = acNodesOf(grid);
  const busIndex = indexById(grid.buses);
  const totalsAt = new Array<{ demandMw: number; rangeMw: number }>(grid.buses.length);
  for (const buses of islandsOf(grid)) {
    const totals = { demandMw: 0, rangeMw: 0 };
    for (const bus of buses) totalsAt[bus] = totals;
  }
  for (const { bus, pMw } of grid.dcInjections) totalsAt[busIndex(bus)].demandMw -= pMw;
  grid.converters.forEach(({ bus, inService }, index) => {
    if (!inService) return;
    const [totals, node] = [totalsAt[busIndex(bus)], nodes[index]];
    totals.demandMw += node.loadMw - (rangeMw(node) > 0 ? 0 : node.leastGenerationMw);
    totals.rangeMw += rangeMw(node);
  });

  return grid.converters.map(({ id, bus, inService, control, setVPu = 1, setPDcMw, droopPu }, index) => {
    if (!inService) return switchedOff(id, droopPu);
    const [totals, node] = [totalsAt[busIndex(bus)], nodes[index]];
    const hasRange = rangeMw(node) > 0;
    const generationMw = hasRange ? (totals.demandMw * rangeMw(node)) / totals.rangeMw : node.leastGenerationMw;
    return {
      id,
      control: control ?? (hasRange ? 'droop' : 'power'),
      vPu: setVPu,
      pDcMw: setPDcMw ?? generationMw - node.loadMw,
      ...droopShapeOf(grid.converters[index]),
    };
  });
}

/**
 * The droop lines (14)-(15) through a point. A converter with no range is told its power, so that a generator which
 * is pinned in the model stays pinned in the plant.
 */
export function setPointsThrough(grid: ConductorCase, point: Measured): SetPoint[] {
  const nodes = acNodesOf(grid);
  const voltagesPu = converterVoltagesPu(grid, point);
  return grid.converters.map(({ id, inService, droopPu }, index) => {
    const vPu = voltagesPu[index];
    if (!inService || vPu === 0) return switchedOff(id, droopPu);
    const control = rangeMw(nodes[index]) > 0 ? 'droop' : 'power';
    return { id, control, vPu, pDcMw: point.converters[index].pDcMw, ...droopShapeOf(grid.converters[index]) };
  });
}

/** The case without the converters that these set-points switch off. */
export function withConvertersOff<Grid extends GridCase>(grid: Grid, setPoints?: readonly SetPoint[]): Grid {
  const converters = grid.converters.map((converter, index) =>
    setPoints?.[index].control === 'off' ? { ...converter, inService: false } : converter,
  );
  return { ...grid, converters };
}

export const SWITCHED_OFF = { control: 'off', vPu: 1, pDcMw: 0 } as const;

function switchedOff(id: string, droopPu: number): SetPoint {
  return { id, ...SWITCHED_OFF, droopPu };
}
