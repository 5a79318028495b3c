import { type AcNode, acNodesOf, rangeMw } from '../../case/ac-node.ts';
import type { Converter } from '../../case/case.ts';
import type { DcLayer } from '../../case/forms.ts';
import { gridSizeMw, ratingMw } from '../../case/grid-size.ts';
import { isLive, type SetPoint } from '../../case/operating-point.ts';
import { indexById, islandsOf } from '../../case/topology.ts';
import { networkOf } from '../../model/compile.ts';
import { unexplainedDrop } from '../../model/elements/line.ts';
import { lossAtNodeMw } from '../../model/elements/station-loss.ts';
import { voltageCapPu } from '../../model/elements/station.ts';
import { measuredConverterPu } from '../../model/measured-state.ts';
import { Inflows } from './inflows.ts';
import { combined, constant, type Expression, type LeastSquares, total } from './least-squares.ts';
import {
  type ByMeter,
  DEFAULT_SKEW_S,
  defaultAccuracyPercent,
  enteredMeter,
  type Meter,
  type MeterList,
  sigmaOf,
} from './meters.ts';
import { withLosses } from './plant-model.ts';

/** One reading of the plant, as far as it can be used. */
export interface Scan {
  /** The case with the indicated topology, the converters that run, and the loads and generation last known. */
  grid: DcLayer;
  /** Undefined where there is no instrument, or no value from it. */
  readings: ByMeter<number | undefined>;
  /** The keys of the readings that an operator has entered. */
  entered: ReadonlySet<string>;
  /** The generators whose availability, and the fixed injections whose power, is not to be taken from `grid`. */
  suspect: { availableMw: ReadonlySet<number>; dcInjections: ReadonlySet<number> };
  /** Undefined unless the plant is known to hold its set-points. */
  holding?: Holding;
  /** The lines whose indication has followed a command to close. */
  closedOnCommand?: ReadonlySet<number>;
  /** The voltages that are decided before the fit: 0 on a de-energised bus, and its sources' on an idle island with no reading. */
  presumedPu?: readonly (number | undefined)[];
}

/** The set-points as they act in the plant. */
export interface Holding {
  setPoints: readonly SetPoint[];
  /** How far a converter that follows its droop line may yet be from it. */
  tolerancePu: number;
}

/** Something in a scan that can be wrong: an instrument, a schedule, or the state of a line. */
export interface Source {
  list: MeterList | keyof Scan['suspect'] | 'breakers';
  index: number;
}

export function keyOf({ list, index }: Source): string {
  return `${list} ${index}`;
}

/** What a source says, if anything. */
export function readingOf({ grid, readings, suspect }: Scan, { list, index }: Source): number | undefined {
  if (list === 'breakers') return undefined;
  if (list !== 'availableMw' && list !== 'dcInjections') return readings[list][index];
  if (suspect[list].has(index)) return undefined;
  return list === 'availableMw' ? grid.generators[index].pMaxMw : grid.dcInjections[index].pMw;
}

/** An entered value has an accuracy of its own. */
export function meterOf(
  scan: Scan,
  meters: ByMeter<Meter | undefined>,
  list: MeterList,
  index: number,
): Meter | undefined {
  return scan.entered.has(keyOf({ list, index })) ? enteredMeter(scan.grid, list, index) : meters[list][index];
}

export function without(scan: Scan, sources: readonly Source[]): Scan {
  let { readings, suspect } = scan;
  for (const { list, index } of sources) {
    if (list === 'breakers') continue;
    if (list === 'availableMw' || list === 'dcInjections') {
      suspect = { ...suspect, [list]: new Set([...suspect[list], index]) };
    } else readings = { ...readings, [list]: readings[list].with(index, undefined) };
  }
  return { ...scan, readings, suspect };
}

/** The unknowns that every scan of one fit shares. */
export interface Parameters {
  resistance: Expression[];
  lossScale: Expression;
  extraLoss: Expression[];
}

/** One scan's state in the unknowns of a fit. */
export interface ScanState extends ByMeter<Expression> {
  /** Undefined for a generator whose AC node has a range, or that nothing checks. */
  availableMw: (Expression | undefined)[];
  dcInjections: Expression[];
  /** The rows that stand for something which can be wrong. The instruments' are the caller's to add. */
  rows: Map<number, Source>;
  /** The converters that carry just what their AC nodes give or take. */
  scheduled: boolean[];
  /** Buses of islands that carry power and have no voltage reading. */
  unreferenced: number[];
}

/** The equations hold this closely: balances as a share of the grid's size, and a line's drop in per unit. */
const BALANCE_SHARE = 2e-5;
const DROP_PU = 1e-6;
/** A power within this share of its rating is taken for none. */
export const IDLE_SHARE = 0.01;
/** The deviation of a voltage that is presumed. */
const PRESUMED_PU = 0.01;

export function isIdle(converter: Converter, pMw = Infinity): boolean {
  return Math.abs(pMw) <= IDLE_SHARE * ratingMw(converter);
}

/** A converter that should run reads nothing, though its AC node cannot balance without it. */
export function isStalled({ grid, readings }: Scan, node: AcNode, index: number): boolean {
  const converter = grid.converters[index];
  const neededMw = Math.max(node.loadMw - node.mostGenerationMw, node.leastGenerationMw - node.loadMw, 0);
  return converter.inService && isIdle(converter, readings.converterMw[index]) && !isIdle(converter, neededMw / 2);
}

export function hasStalledConverter(scan: Scan, bus: number): boolean {
  const { converters, buses } = scan.grid;
  return acNodesOf(scan.grid).some(
    (node, index) => converters[index].bus === buses[bus].id && isStalled(scan, node, index),
  );
}

/**
 * Adds a scan's unknowns and the network's equations to a fit. Each line's current is an unknown of its own, so the
 * one row that ties it to the voltages, or to zero, stands for the breaker's indication and can be tested.
 */
export function addScan(fit: LeastSquares, scan: Scan, parameters: Parameters): ScanState {
  const { grid, readings, suspect } = scan;
  const { baseMva } = grid;
  const sizeMw = gridSizeMw(grid);
  const sigmaMw = BALANCE_SHARE * sizeMw;
  const network = networkOf(grid);
  const { from, to } = network.wiring;
  const { startPu, unreferenced } = startingVoltages(scan);
  const rows = new Map<number, Source>();
  const power = (startMw: number): Expression => fit.unknown(startMw, sizeMw);
  const schedule = (list: keyof Scan['suspect'], index: number, pMw: number): Expression => {
    const unknown = power(pMw);
    if (!suspect[list].has(index)) rows.set(fit.require(unknown, pMw, scheduleSigmaMw(pMw, sizeMw)), { list, index });
    return unknown;
  };

  const busPu = startPu.map((vPu) => (vPu > 0 ? fit.unknown(vPu, 1) : constant(0)));
  scan.presumedPu?.forEach((vPu, bus) => vPu && fit.require(busPu[bus], vPu, PRESUMED_PU));
  const inflows = new Inflows(fit, network, busPu);
  const lineMw = grid.lines.map(({ closed }, index) => {
    const [vFrom, vTo] = [busPu[from[index]], busPu[to[index]]];
    if (startPu[from[index]] === 0 || startPu[to[index]] === 0) return constant(0);
    // In MW at 1 pu.
    const current = power(closed ? (readings.lineMw[index] ?? 0) : 0);
    const dropPerMw = network.branches[index].r / network.baseMw;
    const residual = combined([vFrom, vTo, current, parameters.resistance[index]], (vStart, vEnd, amount, ratio) =>
      unexplainedDrop(vStart, vEnd, ratio * dropPerMw, amount),
    );
    const row = closed ? fit.require(residual, 0, DROP_PU) : fit.require(current, 0, sigmaMw);
    rows.set(row, { list: 'breakers', index });
    inflows.add(
      from[index],
      combined([vFrom, current], (vPu, amount) => -vPu * amount),
    );
    inflows.add(
      to[index],
      combined([vTo, current], (vPu, amount) => vPu * amount),
    );
    return combined([vFrom, current], (vPu, amount) => vPu * amount);
  });

  const dcInjections = grid.dcInjections.map(({ bus, pMw }, index) => {
    if (!inflows.isLive({ bus })) return constant(pMw);
    const injection = schedule('dcInjections', index, pMw);
    inflows.give({ bus }, injection);
    return injection;
  });
  const converterMw = grid.converters.map((converter, index) => {
    const reading = readings.converterMw[index];
    if (!inflows.isLive(converter) || (!converter.inService && reading === undefined)) return constant(0);
    const pDc = power(reading ?? 0);
    inflows.give(converter, pDc);
    return pDc;
  });
  inflows.requireBalances(sigmaMw);

  const converterIndex = indexById(grid.converters);
  const scheduled = scheduledConverters(scan).map((is, index) => is && inflows.isLive(grid.converters[index]));
  const nodeMw: Expression[][] = grid.converters.map(() => []);
  const loadMw = grid.loads.map(({ converter, pMw }, index) => {
    const load = power(readings.loadMw[index] ?? pMw);
    nodeMw[converterIndex(converter)].push(combined([load], (mw) => -mw));
    return load;
  });
  const availableMw = grid.generators.map(({ converter, pMaxMw }, index) => {
    if (!scheduled[converterIndex(converter)]) return undefined;
    const generation = schedule('availableMw', index, pMaxMw);
    nodeMw[converterIndex(converter)].push(generation);
    return generation;
  });
  const acrossPu = measuredConverterPu(grid, { busPu: startPu, converterMw: converterMw.map((mw) => fit.valueOf(mw)) });
  grid.converters.forEach((converter, index) => {
    if (!scheduled[index]) return;
    const capPu = voltageCapPu(converter, acrossPu[index]);
    const surplus = combined(
      [total(nodeMw[index]), converterMw[index], parameters.lossScale, parameters.extraLoss[index]],
      (pNodeMw, pDcMw, scale, extra) =>
        pNodeMw - pDcMw - lossAtNodeMw(withLosses(converter, baseMva, scale, extra), pNodeMw, baseMva, capPu),
    );
    fit.require(surplus, 0, sigmaMw);
  });
  return { busPu, converterMw, loadMw, lineMw, availableMw, dcInjections, rows, scheduled, unreferenced };
}

/** A schedule is kept about as well as a power is measured. */
function scheduleSigmaMw(pMw: number, sizeMw: number): number {
  const fullScale = Math.max(Math.abs(pMw), IDLE_SHARE * sizeMw);
  const accuracyPercent = defaultAccuracyPercent('converterMw');
  return sigmaOf({ accuracyPercent, fullScale, resolution: 0, skewS: DEFAULT_SKEW_S }, pMw);
}

/**
 * Those with no range at their AC node. One that has stalled is blocked, and follows nothing. But where it is known to be
 * running and a load behind it has no reading, it is that load which has gone.
 */
function scheduledConverters(scan: Scan): boolean[] {
  const { grid, readings, holding } = scan;
  const unread = new Set(
    grid.loads.filter((_, load) => readings.loadMw[load] === undefined).map((each) => each.converter),
  );
  return acNodesOf(grid).map((node, index) => {
    const converter = grid.converters[index];
    const isBlocked = isStalled(scan, node, index) && !(holding && unread.has(converter.id));
    return converter.inService && !converter.ac && rangeMw(node) === 0 && !isBlocked;
  });
}

/** Each island's median voltage, unless it is presumed. */
function startingVoltages({ grid, readings, presumedPu }: Scan): { startPu: number[]; unreferenced: number[] } {
  const startPu = grid.buses.map(() => 0);
  const unreferenced: number[] = [];
  for (const buses of islandsOf(grid)) {
    const live = buses.map((bus) => readings.busPu[bus] ?? 0).filter(isLive);
    if (live.length === 0) unreferenced.push(...buses.filter((bus) => presumedPu?.[bus] === undefined));
    for (const bus of buses) startPu[bus] = presumedPu?.[bus] ?? median(live) ?? 1;
  }
  return { startPu, unreferenced };
}

export function median(values: readonly number[]): number | undefined {
  return values.toSorted((one, other) => one - other)[(values.length - 1) >> 1];
}
