// A station behind an AC node of its own, in a cone program and in a nonlinear one.
import type { Converter } from '../../case/case.ts';
import { type Affine, minus, type Operand, sum, times, valueAt, type Variable } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';
import { type Expression, less, rootOf, sampled, scaled } from '../../numerics/nonlinear/expression.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { DcNode, Network, Station } from '../network.ts';
import type { Limit } from './limit.ts';
import { converterLoss, modulationLimit, stationAt, type StationPowers, voltageCapPu } from './station.ts';

export interface ConicStation {
  /** Generation minus load at the AC node. */
  net: Affine;
  /** Of the converter and its phase reactor. */
  loss: Affine;
}

/** The short model may fall short of a station's true loss by this share. */
const SHORTFALL = 1e-5;

export function addConicStation(
  program: Program,
  station: Station,
  bus: DcNode,
  w: Variable,
  baseMw: number,
): ConicStation {
  return isUnconstrained(station, bus, baseMw)
    ? addShortStation(program, station)
    : addFullStation(program, station, bus, w, baseMw);
}

/** The AC side of (19) in branch-flow variables. l is the squared current, and φ the current. */
function addFullStation(program: Program, station: Station, bus: DcNode, w: Variable, baseMw: number): ConicStation {
  const { converter } = station;
  const { rPu: r, xPu: x, iMaxPu, vAcMinPu, vAcMaxPu } = converter;
  const reach = iMaxPu * vAcMaxPu;
  const net = program.variable(Math.max(station.netMin, -reach), Math.min(station.netMax, reach)); // (19i), (19j)
  const qNode = program.variable(-reach, reach);
  const wNode = program.variable(vAcMinPu ** 2, vAcMaxPu ** 2); // (19k)
  const l = program.variable(0, iMaxPu ** 2); // (19h)
  program.squaresAtMost([net, qNode], l, wNode); // (19g), relaxed

  const pAc = minus(times(r, l), net); // (19d)
  const qAc = sum(qNode, times(x, l));
  const wConverter = sum(wNode, times(2 * x, qNode), times(-2 * r, net), times(r * r + x * x, l));
  program.between(converter.pMinMw / baseMw, pAc, converter.pMaxMw / baseMw); // (19e)
  program.between(converter.qMinMvar / baseMw, qAc, converter.qMaxMvar / baseMw); // (19f)
  program.atMost(wConverter, converter.vConvMaxPu ** 2);
  program.atMost(wConverter, times(modulationLimit(converter) ** 2, w)); // (19c)

  // The current is |s| / v at either end of the reactor, so these are exact while either voltage is at its top.
  const phi = program.variable(0, iMaxPu);
  program.normAtMost([net, qNode], times(vAcMaxPu, phi));
  program.normAtMost([pAc, qAc], times(voltageCapPu(converter, bus.vMax), phi));
  return { net, loss: liftedLoss(converter, phi, l) }; // (19b)
}

/** The same with the AC voltages and the reactive power left out: the current is at least |net| / vAcMax. */
function addShortStation(program: Program, station: Station): ConicStation {
  const { iMaxPu, vAcMaxPu } = station.converter;
  if (station.netMin === station.netMax) {
    const least = lossAt(station, Math.abs(station.netMin) / vAcMaxPu);
    return { net: sum(station.netMin), loss: program.variable(least, lossAt(station, iMaxPu)) };
  }
  const net = program.variable(station.netMin, station.netMax);
  const [phi, l] = [program.variable(0, iMaxPu), program.variable(0, iMaxPu ** 2)];
  program.between(times(-vAcMaxPu, phi), net, times(vAcMaxPu, phi));
  program.squaresAtMost([times(1 / vAcMaxPu, net)], l, 1);
  return { net, loss: liftedLoss(station.converter, phi, l) };
}

/** Whether the short model, which is always a relaxation, is also exact over the station's range. */
function isUnconstrained(station: Station, bus: DcNode, baseMw: number): boolean {
  const { converter, netMin, netMax } = station;
  const capPu = voltageCapPu(converter, bus.vMin);
  return [netMin, netMax, Math.min(Math.max(0, netMin), netMax)].every((net) => {
    const { current, pAc, pDc, qAc, vConv } = stationAt(converter, baseMw, net, capPu);
    const isWithin = (value: number, least: number, most: number): boolean =>
      value * baseMw >= least && value * baseMw <= most;
    return (
      net - pDc <= lossAt(station, Math.abs(net) / converter.vAcMaxPu) * (1 + SHORTFALL) + 1e-12 &&
      current <= converter.iMaxPu &&
      vConv <= capPu + 1e-9 &&
      isWithin(pAc, converter.pMinMw, converter.pMaxMw) &&
      isWithin(qAc, converter.qMinMvar, converter.qMaxMvar)
    );
  });
}

function lossAt({ converter }: Station, current: number): number {
  return converterLoss(converter, current) + converter.rPu * current ** 2;
}

/** (1) in a program, given the current and its square. */
function lossOf({ lossAPu, lossBPu, lossCPu }: Converter, current: Expression, squared: Expression): Expression {
  return [lossAPu, ...scaled(lossBPu, current), ...scaled(lossCPu, squared)];
}

/** The same with the reactor's own loss. It is affine where the square is a variable of its own. */
export function liftedLoss(converter: Converter, current: Affine, squared: Affine): Affine {
  return sum(...(lossOf(converter, [current], [squared]) as Operand[]), times(converter.rPu, squared));
}

export interface ExactStation {
  /** Generation minus load at an AC node of its own. It is kept within what the generators can do. */
  net?: Variable;
  pDc: Variable;
  limits: Limit[];
  stateAt(x: Float64Array): StationPowers;
}

/**
 * The station exactly as the power flow has it, at the least current for its power. Left free to choose its reactive
 * power, it would burn a surplus as loss, which no set-point can make it do.
 */
export function addExactStation(
  program: NonlinearProgram,
  network: Network,
  station: Station,
  { vDc, pDc }: { vDc: Affine; pDc: Variable },
): ExactStation {
  const { baseMw } = network;
  const { converter, index, netMin, netMax } = station;
  const capAt = (v: number): number => voltageCapPu(converter, v);
  const net = program.variable(netMin, netMax, program.start[pDc.index]);
  const squaredCurrent = sampled(net, vDc, (p, v) => stationAt(converter, baseMw, p, capAt(v)).current ** 2);
  const pAc = less(scaled(converter.rPu, squaredCurrent), [net]);
  addConverterLoss(program, network, converter, pAc, pDc, squaredCurrent);

  const [least, most] = [converter.pMinMw / baseMw, converter.pMaxMw / baseMw];
  const limits: Limit[] = [
    { quantity: 'converter-power', index, value: [pDc], least, most }, // (19m)
    { quantity: 'converter-power', index, value: pAc, least, most }, // (19e)
    currentLimit(station, squaredCurrent),
  ];
  if (!isUnconstrained(station, network.nodes[station.node], baseMw)) {
    const lowest = sampled(net, 0, (p) => stationAt(converter, baseMw, p, 0).vConv);
    limits.push(...terminalVoltageLimits(station, lowest, vDc, -Infinity));
  }
  return { net, pDc, limits, stateAt: (x) => stationAt(converter, baseMw, x[net.index], capAt(valueAt(x, vDc))) };
}

/** (19h). A small converter's is scaled to the slope of a current, so that the solver's tolerance means as much as for a large one. */
export function currentLimit({ converter: { iMaxPu }, index }: Station, squaredCurrent: Expression): Limit {
  const factor = iMaxPu > 0 ? Math.max(0.5 / iMaxPu, 1) : 1;
  const value = scaled(factor, squaredCurrent);
  return { quantity: 'converter-current', index, value, least: -Infinity, most: factor * iMaxPu ** 2 };
}

/** (19c): the converter's own limit on its terminal voltage, and the modulation limit. */
export function terminalVoltageLimits(
  { converter, index }: Station,
  vConv: Expression,
  vDc: Affine,
  least: number,
): Limit[] {
  const overModulation = less(vConv, [times(modulationLimit(converter), vDc)]);
  return [
    { quantity: 'converter-voltage', index, value: vConv, least, most: converter.vConvMaxPu },
    { quantity: 'converter-voltage', index, value: overModulation, least: -Infinity, most: 0 },
  ];
}

/** (19b) */
export function addConverterLoss(
  program: NonlinearProgram,
  { baseMw }: Network,
  converter: Converter,
  pAc: Expression,
  pDc: Affine,
  squaredCurrent: Expression,
): void {
  const current = rootOf(squaredCurrent, Math.min((converter.pMaxMw - converter.pMinMw) / 2 / baseMw, 1) || 1);
  program.equal([...pAc, pDc, ...lossOf(converter, current, squaredCurrent)]);
}
