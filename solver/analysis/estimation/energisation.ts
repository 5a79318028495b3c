// Which islands are energised is decided before the fit. A dead island has no equations that could check its meters.
import { acNodesOf } from '../../case/ac-node.ts';
import type { DcLayer } from '../../case/forms.ts';
import { isLive, type SetPoint } from '../../case/operating-point.ts';
import { networkOf } from '../../model/compile.ts';
import { wiringOf } from '../../model/wiring.ts';
import { runningIslands, solveIslands } from '../power-flow/droop-flow.ts';
import { caseSetPoints } from '../power-flow/set-points.ts';
import { BAD } from './bad-data.ts';
import { type ByMeter, type Meter, type MeterList, sigmaOf } from './meters.ts';
import { hasStalledConverter, isIdle, isStalled, keyOf, meterOf, type Scan, type Source, without } from './scan.ts';
import type { SignalHistory } from './signal-history.ts';

export interface Energisation {
  /** With `presumedPu`, and without the contradicted readings. */
  scan: Scan;
  /** The readings of voltage or power on a dead island, and those of no voltage on a bus that must be live. */
  contradicted: Source[];
}

type Meters = ByMeter<Meter | undefined>;
type History = Pick<SignalHistory, 'isStill' | 'isConfirmedClosed'>;

/** What the meters of one island say. */
interface Evidence {
  /** The voltages and powers that are not zero. */
  live: Source[];
  deadVoltages: Source[];
  /** How many converters carry nothing, though their AC nodes need them to. */
  stalled: number;
  /** Power is seen to go from a source to a load, which no dead island shows. */
  carriesPower: boolean;
}

/** The powers of an island balance if they add up to less than this share of what is given, which covers the losses. */
const BALANCED_SHARE = 0.05;

/**
 * An island with no source that can hold it is de-energised, unless its meters show power flowing in it. One with such
 * a source is energised, unless most of its meters say otherwise.
 */
export function energisationOf(scan: Scan, meters: Meters, history: History): Energisation {
  const { grid } = scan;
  const presumedPu: (number | undefined)[] = grid.buses.map(() => undefined);
  const contradicted: Source[] = [];
  let suppliedPu: number[] | undefined;
  for (const { nodes } of runningIslands(networkOf(grid), setPointsOf(scan))) {
    const { live, deadVoltages, stalled, carriesPower } = evidenceOn(new Set(nodes), scan, meters, history);
    const against = deadVoltages.length + stalled;
    const hasVoltage = live.some(({ list }) => list === 'busPu');
    const isSupplied = (): boolean => isLive((suppliedPu ??= suppliedVoltagesPu(scan))[nodes[0]]);
    const isOutvoted = against > live.length && (deadVoltages.length > 0 || !hasVoltage);
    const isEnergised = !isOutvoted && (carriesPower || isSupplied());
    if (!isEnergised) for (const bus of nodes) presumedPu[bus] = 0;
    else
      contradicted.push(
        ...deadVoltages.filter(({ index }) => !hasVoltage || isSurelyFed(index, scan, meters, history)),
      );
    if (isEnergised && live.length === 0) for (const bus of nodes) presumedPu[bus] = suppliedPu?.[bus];
  }
  const decided = { ...scan, presumedPu };
  for (const list of ['busPu', 'converterMw', 'lineMw'] as const) {
    const sources = scan.readings[list].map((_, index): Source => ({ list, index }));
    contradicted.push(
      ...sources.filter((each) => isDeEnergised(decided, each) && showsVoltageOrFlow(scan, meters, each)),
    );
  }
  return { scan: without(decided, contradicted), contradicted };
}

/** Whether a signal measures at a de-energised bus, or on a line that ends at one. */
export function isDeEnergised({ grid, presumedPu }: Scan, source: Source): boolean {
  return busesOf(grid, source).some((bus) => presumedPu?.[bus] === 0);
}

/** The open lines from the de-energised islands to the others. */
export function boundaryLines(scan: Scan): number[] {
  const { grid, presumedPu } = scan;
  return grid.lines.flatMap((_, index) => {
    const deadEnds = busesOf(grid, { list: 'lineMw', index }).filter((bus) => presumedPu?.[bus] === 0);
    return deadEnds.length === 1 ? [index] : [];
  });
}

function busesOf(grid: DcLayer, { list, index }: Source): number[] {
  const { from, to, busIndex } = wiringOf(grid);
  if (list === 'lineMw') return [from[index], to[index]];
  if (list === 'converterMw') return [busIndex(grid.converters[index].bus)];
  return list === 'busPu' ? [index] : [];
}

function showsVoltageOrFlow(scan: Scan, meters: Meters, source: Source): boolean {
  const list = source.list as MeterList;
  const [reading, meter] = [scan.readings[list][source.index], meterOf(scan, meters, list, source.index)];
  if (reading === undefined || !meter) return false;
  return list === 'busPu' ? isLive(reading) : Math.abs(reading) > BAD * sigmaOf(meter, reading);
}

/**
 * No voltage on one bus of a live island is a failed meter or an open breaker. It is the meter if no converter there has
 * stalled, and a line to a live bus carries power or is confirmed closed.
 * The fit cannot decide this: so large an error drags it far from the state.
 */
function isSurelyFed(bus: number, scan: Scan, meters: Meters, history: History): boolean {
  const { grid, readings } = scan;
  const feeds = (index: number): boolean => {
    const flow: Source = { list: 'lineMw', index };
    const ends = busesOf(grid, flow);
    if (!ends.includes(bus) || !ends.some((end) => isLive(readings.busPu[end] ?? 0))) return false;
    return history.isConfirmedClosed(index) || showsVoltageOrFlow(scan, meters, flow);
  };
  return !hasStalledConverter(scan, bus) && grid.lines.some(({ closed }, index) => closed && feeds(index));
}

function evidenceOn(buses: ReadonlySet<number>, scan: Scan, meters: Meters, history: History): Evidence {
  const { grid, readings } = scan;
  const [voltages, converters, lines] = (['busPu', 'converterMw', 'lineMw'] as const).map((list) =>
    readings[list]
      .map((_, index): Source => ({ list, index }))
      .filter((source) => busesOf(grid, source).every((bus) => buses.has(bus))),
  );
  const live = [...voltages, ...converters, ...lines].filter((source) => showsVoltageOrFlow(scan, meters, source));
  const nodes = acNodesOf(grid);
  const isFresh = (source: Source): boolean => !history.isStill(source) && !scan.entered.has(keyOf(source));

  // A frozen meter goes on showing what its converter gave before it stopped.
  const running = converters.filter((source) => grid.converters[source.index].inService || isFresh(source));
  const isFed = running.some((source) => {
    const { index } = source;
    const [converter, node, pMw] = [grid.converters[index], nodes[index], readings.converterMw[index]];
    if (pMw === undefined) return converter.inService && node.mostGenerationMw > node.loadMw;
    return pMw > 0 && !isIdle(converter, pMw) && isFresh(source);
  });
  const { busIndex } = wiringOf(grid);
  const powersMw = [
    ...running.map(({ index }) => readings.converterMw[index] ?? 0),
    ...grid.dcInjections.filter(({ bus }) => buses.has(busIndex(bus))).map(({ pMw }) => pMw),
  ];
  const givenMw = powersMw.reduce((sum, pMw) => sum + Math.max(pMw, 0), 0);
  const isBalanced = Math.abs(powersMw.reduce((sum, pMw) => sum + pMw, 0)) < BALANCED_SHARE * givenMw;
  const powers = live.filter(({ list }) => list !== 'busPu');
  return {
    live,
    deadVoltages: voltages.filter(({ index }) => !isLive(readings.busPu[index] ?? 1)),
    stalled: converters.filter(({ index }) => isStalled(scan, nodes[index], index)).length,
    carriesPower:
      (isFed && powers.filter(isFresh).length > 1) || (isBalanced && running.some((each) => live.includes(each))),
  };
}

/** Where the plant's own are not known, every converter that can regulate is taken to. */
function setPointsOf({ grid, holding }: Scan): readonly SetPoint[] {
  if (holding) return holding.setPoints;
  const converters = grid.converters.map((each) => ({ ...each, control: undefined, setPDcMw: undefined }));
  return caseSetPoints({ ...grid, converters });
}

/** The voltages that the sources can hold; 0 where there is none, or too little. What is not measured may be in their favour. */
function suppliedVoltagesPu(scan: Scan): number[] {
  const { grid, readings } = scan;
  const voltagesIn = (each: DcLayer): number[] => {
    const network = networkOf(each);
    return [...solveIslands(network, runningIslands(network, setPointsOf({ ...scan, grid: each }))).v];
  };
  const asKnownPu = voltagesIn(grid);
  if (!readings.loadMw.includes(undefined)) return asKnownPu;
  const loads = grid.loads.map((load, index) => ({ ...load, pMw: readings.loadMw[index] ?? 0 }));
  return voltagesIn({ ...grid, loads }).map((vPu, bus) => asKnownPu[bus] || vPu);
}
