// The certificate's check of AC networks and whole stations. Like the rest of it, this shares no code with what it judges.
import type { Converter, GridCase } from '../case/case.ts';
import type { ConverterState, OperatingPoint } from '../case/operating-point.ts';
import { indexById } from '../case/topology.ts';
import type { Findings } from './findings.ts';

type Complex = readonly [re: number, im: number];

const plus = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const minus = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const conjugate = ([a, b]: Complex): Complex => [a, -b];
const size = ([a, b]: Complex): number => Math.hypot(a, b);
const over = (one: Complex, other: Complex): Complex => times(times(one, conjugate(other)), [1 / size(other) ** 2, 0]);
const polar = (length: number, degrees: number): Complex => [
  length * Math.cos((degrees * Math.PI) / 180),
  length * Math.sin((degrees * Math.PI) / 180),
];

/** An error of voltage counts as the current that it would drive through a branch, or through this where that is less. */
const LEAST_IMPEDANCE_PU = 1e-3;

/** Returns the generation less the load that is served, in MW. */
export function checkAcNetworks(
  grid: GridCase,
  point: OperatingPoint,
  vDc: readonly number[],
  findings: Findings,
): number {
  const { baseMva, acBuses = [], acBranches = [], acGenerators = [], acLoads = [] } = grid;
  const [busStates, branchStates] = [point.acBuses ?? [], point.acBranches ?? []];
  const busIndex = indexById(acBuses);
  const voltages = busStates.map(({ vPu, angleDeg }) => polar(vPu, angleDeg));
  const isLive = (bus: number): boolean => busStates[bus].vPu !== 0;
  const balance = acBuses.map(({ shuntMw = 0, shuntMvar = 0 }, bus): Complex =>
    times([-shuntMw, shuntMvar], [busStates[bus].vPu ** 2, 0]),
  );
  const inject = (bus: number, mva: Complex): void => void (balance[bus] = plus(balance[bus], mva));
  let surplusMw = 0;

  for (const { id, bus, pMw, qMvar = 0 } of acLoads) {
    if (!isLive(busIndex(bus))) {
      findings.within('unserved-load', id, 'MW', pMw, -Infinity, 0);
      continue;
    }
    inject(busIndex(bus), [-pMw, -qMvar]);
    surplusMw -= pMw;
  }
  acGenerators.forEach(({ id, bus, inService, pMinMw, pMaxMw, qMinMvar = -Infinity, qMaxMvar = Infinity }, index) => {
    const { pMw, qMvar = NaN } = point.generators[grid.generators.length + index];
    inject(busIndex(bus), [pMw, qMvar]);
    surplusMw += pMw;
    if (!inService || !isLive(busIndex(bus))) return findings.zeroPower('de-energised', id, Math.hypot(pMw, qMvar));
    findings.within('generator-power', id, 'MW', pMw, pMinMw, pMaxMw);
    findings.within('generator-reactive-power', id, 'Mvar', qMvar, qMinMvar, qMaxMvar);
    const { mvarPerMw } = acGenerators[index];
    if (mvarPerMw !== undefined)
      findings.within('generator-reactive-power', id, 'Mvar', qMvar, mvarPerMw * pMw, mvarPerMw * pMw);
  });

  acBranches.forEach((branch, index) => {
    const { id, rPu, xPu, bPu = 0, tap = 1, shiftDeg = 0, angleMinDeg = -Infinity, angleMaxDeg = Infinity } = branch;
    const { fromMw, fromMvar, toMw, toMvar } = branchStates[index];
    const [from, to] = [busIndex(branch.from), busIndex(branch.to)];
    const carriedMva = Math.max(Math.hypot(fromMw, fromMvar), Math.hypot(toMw, toMvar));
    inject(from, [-fromMw, -fromMvar]);
    inject(to, [-toMw, -toMvar]);
    if (!branch.inService || (!isLive(from) && !isLive(to))) return findings.zeroPower('de-energised', id, carriedMva);

    const seriesFrom = (v: Complex, pMw: number, qMvar: number): Complex =>
      minus(conjugate(over([pMw / baseMva, qMvar / baseMva], v)), times([0, bPu / 2], v));
    const near = over(voltages[from], polar(tap, shiftDeg));
    const series = seriesFrom(near, fromMw, fromMvar);
    const voltageError = minus(minus(near, voltages[to]), times([rPu, xPu], series));
    const impedancePu = (Math.hypot(rPu, xPu) * findings.baseMva) / baseMva;
    findings.zero('ac-branch-flow', id, size(voltageError) / Math.max(impedancePu, LEAST_IMPEDANCE_PU));
    findings.zeroPower('ac-branch-flow', id, baseMva * size(plus(series, seriesFrom(voltages[to], toMw, toMvar))));
    findings.within('ac-branch-flow', id, 'MVA', carriedMva, 0, branch.limitMva ?? Infinity);
    findings.within(
      'ac-branch-angle',
      id,
      '°',
      busStates[from].angleDeg - busStates[to].angleDeg,
      angleMinDeg,
      angleMaxDeg,
    );
  });

  grid.converters.forEach((converter, index) => {
    const state = point.converters[index];
    if (!converter.ac || !converter.inService || state.vConvPu === 0) return;
    const [bus, vDcPu] = [busIndex(converter.ac.bus), vDc[index]];
    inject(bus, checkWholeStation(converter, state, busStates[bus].vPu, vDcPu, baseMva, findings));
  });

  acBuses.forEach(({ id, vMinPu, vMaxPu }, bus) => {
    findings.zeroPower('ac-balance', id, size(balance[bus]));
    if (isLive(bus)) findings.within('ac-voltage', id, 'pu', busStates[bus].vPu, vMinPu, vMaxPu);
  });
  return surplusMw;
}

/** Walks from the converter's terminal out to the bus, and returns the MVA that arrive there. */
function checkWholeStation(
  converter: Converter,
  state: ConverterState,
  vBusPu: number,
  vDcPu: number,
  baseMva: number,
  findings: Findings,
): Complex {
  const { id, pAcMw, qAcMvar, vConvPu, pGridMw = NaN, qGridMvar = NaN } = state;
  const { tap = 1, transformerRPu = 0, transformerXPu = 0, filterBPu = 0, vConvMinPu = 0 } = converter.ac ?? {};
  const current: Complex = [pAcMw / baseMva / vConvPu, -qAcMvar / baseMva / vConvPu];
  const atFilter = minus([vConvPu, 0], times([converter.rPu, converter.xPu], current));
  const delivered = minus(current, times([0, filterBPu], atFilter));
  const behindTap = minus(atFilter, times([transformerRPu, transformerXPu], delivered));
  const arriving = times(times(behindTap, conjugate(delivered)), [baseMva, 0]);
  findings.zero('station', id, size(behindTap) * tap - vBusPu);
  findings.zeroPower('station', id, size(minus(arriving, [pGridMw, qGridMvar])));
  findings.converter(converter, state, vDcPu, -pAcMw, vConvMinPu);
  return arriving;
}
