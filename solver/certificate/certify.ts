// The check of a point against the unrelaxed equations of (19). It reads the case and the point, and shares no code
// with the relaxations or the power flow that it judges.
import { type Converter, type GridCase, lineRating, type Rating, voltageLimits } from '../case/case.ts';
import type { ConverterState, OperatingPoint, Violation } from '../case/operating-point.ts';
import { conductorCaseOf, describesBipoles } from '../case/poles.ts';
import { conductorPoint, singleLinePoint } from '../case/single-line.ts';
import { indexById } from '../case/topology.ts';
import { checkAcNetworks } from './ac-networks.ts';
import { Terminals } from './bipoles.ts';
import { Findings, type Mismatch } from './findings.ts';

/** The point passes if both lists are empty. */
export interface Certificate {
  mismatches: Mismatch[];
  violations: Violation[];
}

/** The topology is the case's own. A bus at 0 pu is de-energised: nothing may flow there, and its load is unserved. */
export function certify(grid: GridCase, point: OperatingPoint, rating: Rating = 'continuous'): Certificate {
  if (describesBipoles(grid)) return certifySingleLine(grid, point, rating);
  const findings = new Findings(grid);
  const elements = { ...grid, generators: [...grid.generators, ...(grid.acGenerators ?? [])] };
  for (const list of ['buses', 'lines', 'converters', 'generators', 'acBuses', 'acBranches'] as const) {
    const [wanted = [], given = []] = [elements[list], point[list]];
    const agrees = given.length === wanted.length && wanted.every(({ id }, at) => given[at].id === id);
    if (!agrees) findings.zero('elements', list, 1);
  }
  if (findings.mismatches.length === 0) {
    const terminals = new Terminals(grid, point);
    const vDcPu = grid.converters.map((converter) => terminals.voltagePu(converter));
    const surplusMw =
      checkDcGrid(grid, point, terminals, rating, findings) +
      checkAcSides(grid, point, vDcPu, findings) +
      checkAcNetworks(grid, point, vDcPu, findings);
    findings.zeroPower('total-loss', grid.name, point.lossMw - surplusMw); // (19a)
  }
  return { mismatches: findings.mismatches, violations: findings.violations };
}

/** The conductors are checked, and then that the figures for whole buses and lines are theirs. */
function certifySingleLine(grid: GridCase, point: OperatingPoint, rating: Rating): Certificate {
  const ofConductors = conductorPoint(grid, point);
  const { mismatches, violations } = certify(conductorCaseOf(grid), ofConductors, rating);
  const [findings, { buses, lines }] = [new Findings(grid), singleLinePoint(grid, ofConductors)];
  buses.forEach(({ id, vPu }, at) => findings.zero('nodal-balance', id, vPu - (point.buses.at(at)?.vPu ?? NaN)));
  lines.forEach(({ id, fromMw, toMw }, at) => {
    const given = point.lines.at(at) ?? { fromMw: NaN, toMw: NaN };
    findings.zeroPower('line-flow', id, Math.hypot(fromMw - given.fromMw, toMw - given.toMw));
  });
  return { mismatches: [...mismatches, ...findings.mismatches], violations };
}

/** Returns the MW of the DC injections that are served. */
function checkDcGrid(
  grid: GridCase,
  point: OperatingPoint,
  terminals: Terminals,
  rating: Rating,
  findings: Findings,
): number {
  const busIndex = indexById(grid.buses);
  const kv = grid.buses.map(({ baseKv }, bus) => baseKv * point.buses[bus].vPu);
  const balanceMw = grid.buses.map(() => 0);
  grid.buses.forEach((bus, index) => {
    const { vMin, vMax } = voltageLimits(bus, rating);
    if (kv[index] !== 0) findings.within('bus-voltage', bus.id, 'pu', point.buses[index].vPu, vMin, vMax); // (12)
  });

  grid.lines.forEach((line, index) => {
    const { closed, fromMw, toMw } = point.lines[index];
    const [from, to] = [busIndex(line.from), busIndex(line.to)];
    if (closed !== line.closed) findings.zero('topology', line.id, 1);
    // A DC/DC stage shows its far end at the near end's level.
    const [kvFrom, kvTo] = [kv[from], point.buses[to].vPu * grid.buses[from].baseKv];
    const ka = line.closed ? (line.poles * (kvFrom - kvTo)) / line.resistanceOhm : 0;
    const errorMw = Math.max(Math.abs(fromMw - kvFrom * ka), Math.abs(toMw + kvTo * ka));
    findings.zeroPower('line-flow', line.id, errorMw); // (11)
    const rated = lineRating(line, rating);
    const limitMw = Math.min(rated.mw, ka === 0 ? Infinity : line.poles * rated.ka * Math.max(kvFrom, kvTo));
    findings.within('line-flow', line.id, 'MW', Math.max(Math.abs(fromMw), Math.abs(toMw)), 0, limitMw); // (19p), (19q)
    balanceMw[from] -= fromMw;
    balanceMw[to] -= toMw;
  });

  let injectedMw = 0;
  for (const { id, bus, pMw } of grid.dcInjections) {
    if (kv[busIndex(bus)] === 0) {
      findings.within('unserved-load', id, 'MW', -pMw, -Infinity, 0);
    } else {
      terminals.give({ bus }, pMw, balanceMw);
      injectedMw += pMw;
    }
  }
  grid.converters.forEach((converter, index) => terminals.give(converter, point.converters[index].pDcMw, balanceMw));
  if (grid.singleLine) terminals.checkReturns(rating, findings);
  grid.buses.forEach(({ id }, bus) => findings.zero('nodal-balance', id, balanceMw[bus] / grid.baseMva)); // (19l)
  return injectedMw;
}

/** Returns the generation less the load that is served, in MW. */
function checkAcSides(grid: GridCase, point: OperatingPoint, vDc: readonly number[], findings: Findings): number {
  const converterIndex = indexById(grid.converters);
  const isRunning = grid.converters.map(
    ({ inService }, index) => inService && vDc[index] !== 0 && point.converters[index].vConvPu !== 0,
  );
  const [loadMw, generationMw] = [grid.converters.map(() => 0), grid.converters.map(() => 0)];
  for (const { converter, pMw } of grid.loads) loadMw[converterIndex(converter)] += pMw;
  grid.generators.forEach(({ id, converter, pMinMw, pMaxMw }, index) => {
    const { pMw } = point.generators[index];
    generationMw[converterIndex(converter)] += pMw;
    if (isRunning[converterIndex(converter)])
      findings.within('generator-power', id, 'MW', pMw, pMinMw, pMaxMw); // (19j)
    else findings.zeroPower('de-energised', id, pMw);
  });

  let surplusMw = 0;
  grid.converters.forEach((converter, index) => {
    const state = point.converters[index];
    if (isRunning[index]) {
      if (converter.ac) return;
      surplusMw += generationMw[index] - loadMw[index];
      checkStation(converter, state, vDc[index], generationMw[index] - loadMw[index], grid.baseMva, findings);
    } else {
      findings.zeroPower('de-energised', converter.id, Math.hypot(state.pDcMw, state.pAcMw, state.qAcMvar));
      if (converter.inService) findings.within('unserved-load', converter.id, 'MW', loadMw[index], -Infinity, 0);
    }
  });
  return surplusMw;
}

/** In phasors, with the converter's terminal voltage as the reference. */
function checkStation(
  converter: Converter,
  state: ConverterState,
  vDcPu: number,
  netMw: number,
  baseMva: number,
  findings: Findings,
): void {
  const { id, rPu, xPu, pMinMw, pMaxMw } = converter;
  const { pDcMw, pAcMw, qAcMvar, vConvPu } = state;
  const current = { re: pAcMw / baseMva / vConvPu, im: -qAcMvar / baseMva / vConvPu }; // (19d)
  const node = { re: vConvPu - rPu * current.re + xPu * current.im, im: -rPu * current.im - xPu * current.re }; // (19g)
  const excessMw = (pMw: number): number => Math.max(pMw - pMaxMw, pMinMw - pMw);
  findings.converter(converter, state, vDcPu, excessMw(pAcMw) > excessMw(pDcMw) ? pAcMw : pDcMw, 0);
  findings.zeroPower('ac-balance', id, netMw + baseMva * (node.re * current.re + node.im * current.im)); // (19i)
  findings.within('converter-voltage', id, 'pu', Math.hypot(node.re, node.im), converter.vAcMinPu, converter.vAcMaxPu); // (19k)
}
