import { stationRange, voltageCapPu } from '../elements/station.ts';
import { acNodesOf, rangeMw } from '../flow/ac-node.ts';
import type { GridCase } from '../grid/case.ts';
import { type Network, networkOf } from '../network/network.ts';
import { type Affine, minus, type Operand, sum, times, total, type Variable } from '../numerics/affine.ts';
import type { Program } from '../numerics/conic/program.ts';

/** One topology in a linear program, per unit. Whatever is dead or out of service is undefined. */
export interface Side {
  network: Network;
  /** The voltages at which it was linearised; 0 on dead buses. */
  nearPu: readonly number[];
  /** v² of each bus. */
  w: (Affine | undefined)[];
  /** At the middle of each closed line, and what its sending end carries on top of that. */
  lines: ({ flow: Affine; halfLoss: number } | undefined)[];
  /** Converters with a range. */
  regulators: (Regulator | undefined)[];
}

export interface Regulator {
  p: Variable;
  v: Affine;
  low: number;
  high: number;
}

/** The variables are changes of v² in this unit: flows are small differences of voltages, and would drown in v² itself. */
const W_STEP = 0.01;

/** The nodal balance (10)-(11). It is linear in v² but for the losses, which are taken at `nearPu`. */
export function addSide(program: Program, grid: GridCase, nearPu: readonly number[]): Side {
  const network = networkOf(grid);
  const toCaseBase = network.baseMw / grid.baseMva;
  const w = nearPu.map((vPu) =>
    vPu > 0 ? sum(vPu * vPu, times(W_STEP, program.variable(-0.5 / W_STEP, 0.5 / W_STEP))) : undefined,
  );
  const inflows: Operand[][] = network.nodes.map(({ injection }) => [injection * toCaseBase]);

  const lines = network.branches.map(({ from, to, r, closed }) => {
    const g = toCaseBase / r;
    if (!closed || !w[from] || !w[to]) return undefined;
    const flow = times(g / 2, minus(w[from], w[to]));
    const halfLoss = (g * (nearPu[from] - nearPu[to]) ** 2) / 2;
    inflows[from].push(times(-1, flow), -halfLoss);
    inflows[to].push(flow, -halfLoss);
    return { flow, halfLoss };
  });

  const nodes = acNodesOf(grid);
  const regulators = grid.converters.map((converter, index) => {
    const bus = network.wiring.busIndex(converter.bus);
    if (!converter.inService || !w[bus]) return undefined;
    const range = stationRange(
      {
        converter,
        netMin: (nodes[index].leastGenerationMw - nodes[index].loadMw) / grid.baseMva,
        netMax: (nodes[index].mostGenerationMw - nodes[index].loadMw) / grid.baseMva,
      },
      grid.baseMva,
      voltageCapPu(converter, nearPu[bus]),
    );
    const [low, high] = [range.low.pDc, range.high.pDc];
    const p = rangeMw(nodes[index]) > 0 ? program.variable(low, high) : undefined;
    inflows[bus].push(p ?? low);
    return p && { p, v: sum(times(0.5 / nearPu[bus], w[bus]), nearPu[bus] / 2), low, high };
  });

  w.forEach((isLive, bus) => isLive && program.equal(total(inflows[bus]), 0));
  return { network, nearPu, w, lines, regulators };
}
