import { type Affine, minus, sum, times, type Variable } from '../numerics/affine.ts';
import type { Program } from '../numerics/conic/program.ts';
import type { ProblemBus, Station } from '../opf/problem.ts';
import { stationAt, voltageCapPu } from './station.ts';

export interface StationModel {
  /** Generation minus load at the AC node. */
  net: Affine;
  /** Of the converter and its phase reactor. */
  loss: Affine;
}

/** The short model may fall short of a station's true loss by this share. */
const SHORTFALL = 1e-5;

export function addStation(
  program: Program,
  station: Station,
  bus: ProblemBus,
  w: Variable,
  baseMw: number,
): StationModel {
  return isUnconstrained(station, bus, baseMw)
    ? addShortStation(program, station)
    : addFullStation(program, station, bus, w, baseMw);
}

/** The AC side of (19) in branch-flow variables. l is the squared current, and φ the current. */
function addFullStation(
  program: Program,
  station: Station,
  bus: ProblemBus,
  w: Variable,
  baseMw: number,
): StationModel {
  const { converter } = station;
  const { rPu: r, xPu: x, iMaxPu, vAcMinPu, vAcMaxPu, lossAPu, lossBPu, lossCPu } = converter;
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
  program.atMost(wConverter, times(1.5 * converter.modulationMax ** 2, w)); // (19c)

  // The current is |s| / v at either end of the reactor, so these are exact while either voltage is at its top.
  const phi = program.variable(0, iMaxPu);
  program.normAtMost([net, qNode], times(vAcMaxPu, phi));
  program.normAtMost([pAc, qAc], times(voltageCapPu(converter, bus.vMax), phi));
  return { net, loss: sum(lossAPu, times(lossBPu, phi), times(lossCPu + r, l)) }; // (19b)
}

/** The same with the AC voltages and the reactive power left out: the current is at least |net| / vAcMax. */
function addShortStation(program: Program, station: Station): StationModel {
  const { iMaxPu, vAcMaxPu, rPu, lossAPu, lossBPu, lossCPu } = station.converter;
  if (station.netMin === station.netMax) {
    const least = lossAt(station, Math.abs(station.netMin) / vAcMaxPu);
    return { net: sum(station.netMin), loss: program.variable(least, lossAt(station, iMaxPu)) };
  }
  const net = program.variable(station.netMin, station.netMax);
  const [phi, l] = [program.variable(0, iMaxPu), program.variable(0, iMaxPu ** 2)];
  program.between(times(-vAcMaxPu, phi), net, times(vAcMaxPu, phi));
  program.squaresAtMost([times(1 / vAcMaxPu, net)], l, 1);
  return { net, loss: sum(lossAPu, times(lossBPu, phi), times(lossCPu + rPu, l)) };
}

/** Whether the short model, which is always a relaxation, is also exact over the station's range. */
function isUnconstrained(station: Station, bus: ProblemBus, baseMw: number): boolean {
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

/** (1), with the reactor's own loss. */
function lossAt({ converter }: Station, current: number): number {
  return converter.lossAPu + converter.lossBPu * current + (converter.lossCPu + converter.rPu) * current ** 2;
}
