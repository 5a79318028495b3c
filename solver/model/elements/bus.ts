import { voltageLimits } from '../../case/case.ts';
import type { GridLimit } from './limit.ts';

/** (12): a bus's voltage limits. A de-energised bus has none. Its two constraints are the voltage, and that negated. */
export const BUS_VOLTAGE: GridLimit = {
  quantity: 'bus-voltage',
  isVoltage: true,
  constraintsEach: 2,
  elementsOf: ({ grid }) => grid.buses,

  check(check, grid, { buses }, rating) {
    grid.buses.forEach((bus, index) => {
      const { vMin, vMax } = voltageLimits(bus, rating);
      if (buses[index].vPu !== 0) check('bus-voltage', bus.id, buses[index].vPu, vMin, vMax);
    });
  },

  read({ nodes }, v, { values, limits }, constraint) {
    for (let node = 0; node < nodes.length; node++) {
      values[constraint] = v[node] > 0 ? v[node] : -Infinity;
      limits[constraint++] = nodes[node].vMax;
      values[constraint] = v[node] > 0 ? -v[node] : -Infinity;
      limits[constraint++] = -nodes[node].vMin;
    }
  },

  rows: ({ nodes }, { v }) =>
    nodes.flatMap(({ vMin, vMax }, index) => (v[index] ? [{ index, value: [v[index]], least: vMin, most: vMax }] : [])),

  tightened: ({ nodes }, most) => ({
    nodes: nodes.map((node, at) => ({
      ...node,
      vMin: Math.max(node.vMin, -most(2 * at + 1)),
      vMax: Math.min(node.vMax, most(2 * at)),
    })),
  }),

  backedOff: ({ buses }, { busPu }) => ({
    buses: buses.map((bus, at) => ({ ...bus, vMinPu: bus.vMinPu + busPu[at], vMaxPu: bus.vMaxPu - busPu[at] })),
  }),
};
