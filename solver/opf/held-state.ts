import { droopPieces } from '../elements/droop.ts';
import { canRegulate, rangeOf, voltageCapPu } from '../elements/station.ts';
import type { Network, Station } from '../network/network.ts';
import { type Affine, minus, sum, times } from '../numerics/affine.ts';
import { type Expression, less, ramp, scaled, valueOf } from '../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../numerics/nonlinear/program.ts';
import { type DcState, addDcState, addVoltages } from './exact.ts';

/** The set-point of one station, as a program's variables. */
export interface HeldSetPoint {
  /** As it stands in the state for which the set-point is made. */
  station: Station;
  v: Affine;
  pDc: Affine;
}

/** Voltage control counts as this droop, on the network's base, where the corners of saturation are rounded off. */
const STIFFEST_DROOP_PU = 1e-4;
/** Those corners start out rounded over this much power, times the solver's softness. */
const CORNER_PU = 0.3;

/**
 * One more state of the grid under the same set-points: after an outage, at a corner of the load band, or on either side
 * of a breaker. Droop acts until it saturates. `near` is a power flow of that state, which says what is dead in it.
 */
export function addHeldState(
  program: NonlinearProgram,
  network: Network,
  near: ArrayLike<number>,
  setPoints: ReadonlyMap<number, HeldSetPoint>,
): DcState & { powers: Map<number, Expression> } {
  const v = addVoltages(program, network, near);
  const powers = new Map<number, Expression>();
  const inflows = network.stations.flatMap((station) => {
    const [setPoint, vDc] = [setPoints.get(station.index), v[station.node]];
    if (!setPoint || !vDc) return [];
    const power = heldPower(program, network, station, setPoint, minus(vDc, setPoint.v), near[station.node]);
    powers.set(station.index, power);
    return [{ node: station.node, power }];
  });
  return { ...addDcState(program, network, v, inflows), powers };
}

function heldPower(
  program: NonlinearProgram,
  { grid, baseMw }: Network,
  station: Station,
  setPoint: HeldSetPoint,
  offset: Affine,
  nearV: number,
): Expression {
  const capPu = voltageCapPu(station.converter, nearV);
  const { low, high } = rangeOf(station, baseMw, capPu);
  if (!canRegulate(station)) return [setPoint.pDc, low.pDc - rangeOf(setPoint.station, baseMw, capPu).low.pDc];

  const pieces = droopPieces(grid.converters[station.index], baseMw / grid.baseMva);
  const slopes = pieces.map(({ droop }) => 1 / Math.max(droop, STIFFEST_DROOP_PU));
  let wanted = sum(setPoint.pDc, pieces[0].p, times(-slopes[0], minus(offset, pieces[0].v))); // (14)
  if (pieces.length > 1) {
    const cornerV = CORNER_PU / Math.max(...slopes);
    const bends = pieces
      .slice(1)
      .flatMap(({ least }, at) => scaled(slopes[at] - slopes[at + 1], ramp(minus(offset, least), cornerV)));
    const bent = program.variable(-Infinity, Infinity, valueOf(program.start, [wanted, ...bends]));
    program.equal([minus(wanted, bent), ...bends]);
    wanted = bent;
  }
  const corner = Math.min(CORNER_PU, high.pDc - low.pDc);
  return [low.pDc, ...less(ramp(minus(wanted, low.pDc), corner), ramp(minus(wanted, high.pDc), corner))];
}
