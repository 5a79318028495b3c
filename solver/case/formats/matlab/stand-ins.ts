import type { Converter, Generator, GridCase, Load } from '../../case.ts';
import type { Notes } from '../notes.ts';
import { dcGeneratorCostsOf, isPriced } from './costs.ts';
import type { Station } from './stations.ts';
import type { Tables } from './tables.ts';
import { reductionErrorPu, seriesPointAt, seriesPointLike } from './whole-station.ts';

// Without an AC network, each converter gets an AC node of its own, with a generator or a load that stands in for it.

/** Below this, what is left of the reactive power is rounding. */
const NO_REACTIVE_POWER_PU = 1e-4;
/** Each pass gains about two digits, as a station loses about a hundredth of its power. */
const LOSS_PASSES = 6;

/** The stations of one DC grid, and what its buses feed in beside them. */
export interface DcGrid {
  stations: Station[];
  injectedMw: number;
}

/** `grids` hold the same `stations`, which are in the order of the file. */
export function standInsOf(
  stations: readonly Station[],
  grids: readonly DcGrid[],
  tables: Tables,
  notes: Notes,
): Pick<GridCase, 'converters' | 'generators' | 'loads'> {
  const { baseMva, dcOnly } = tables;
  const released = new Set(grids.flatMap((grid) => stationsToPutOnDroop(grid, dcOnly, notes)));
  const sides = stations.map((station) => {
    if (station.kind === 'dc-generator' && !dcOnly && isPriced(dcGeneratorCostsOf(station.row))) {
      notes.warnings.leftOut('the costs of DC generators, as nothing prices the AC side', `G${station.label}`);
    }
    return acSideOf(released.has(station) ? onDroop(station, tables) : station, baseMva, notes);
  });
  noteReduction(stations, baseMva, notes);

  const converters = sides.map(({ converter }) => converter);
  const generators = sides.flatMap(({ generator }) => generator ?? []);
  return {
    converters,
    generators: dcOnly ? generators : keepingTransfers(generators, converters, baseMva, notes),
    loads: sides.flatMap(({ load }) => load ?? []),
  };
}

/** Some converter must hold the voltage. `dcOnly` also gives up the schedules that a grid cannot keep. */
function stationsToPutOnDroop({ stations, injectedMw }: DcGrid, dcOnly: boolean, notes: Notes): Station[] {
  const released = new Set<Station>();
  const scheduleOf = (station: Station): Station['schedule'] => (released.has(station) ? undefined : station.schedule);
  const release = (reason: string, applies: (intoAcMw: number, station: Station) => boolean): void => {
    for (const station of stations) {
      const schedule = scheduleOf(station);
      if (!schedule || !applies(schedule.pMw, station)) continue;
      notes.warnings.assumed(`${reason}, so these converters leave their P_g and go on droop`, station.converter.id);
      released.add(station);
    }
  };
  const balanceMw = (end: keyof Station['range']): number =>
    stations.reduce((sum, station) => sum - (scheduleOf(station)?.pMw ?? -station.range[end]), injectedMw);

  if (dcOnly) release('a schedule is beyond its own Pacmin or Pacmax', (pMw, { range }) => isBeyond(range, -pMw));
  if (stations.every(scheduleOf)) release('no converter holds the DC voltage', (pMw) => pMw <= 0);
  if (stations.every(scheduleOf)) release('no converter holds the DC voltage', () => true);
  if (dcOnly && balanceMw('pMinMw') > 0) {
    release('more is fed in than the slack and droop converters can take', (pMw) => pMw <= 0);
  }
  if (dcOnly && balanceMw('pMaxMw') < 0) {
    release('more is drawn than the slack and droop converters can give', (pMw) => pMw >= 0);
  }
  return [...released];
}

function isBeyond({ pMinMw, pMaxMw }: Station['range'], pMw: number): boolean {
  return pMw < pMinMw || pMw > pMaxMw;
}

function onDroop({ schedule, ...station }: Station, { baseMva, dcOnly }: Tables): Station {
  const converter: Converter = { ...station.converter, control: 'droop' };
  if (schedule && !dcOnly) converter.setPDcMw = -schedule.pMw - stationLossMw(converter, schedule.pMw, baseMva);
  return { ...station, converter };
}

function stationLossMw(converter: Converter, intoAcMw: number, baseMva: number): number {
  return baseMva * seriesPointAt(converter, intoAcMw / baseMva, 0).lossPu;
}

/**
 * Least loss alone would cancel every transfer between converters on droop. A price of 1 on all generation makes the
 * cost the loss, and a deviation at the same price outweighs any loss that it could save.
 */
function keepingTransfers(
  generators: Generator[],
  converters: Converter[],
  baseMva: number,
  notes: Notes,
): Generator[] {
  const onDroopById = new Map(converters.filter(({ control }) => control === 'droop').map((each) => [each.id, each]));
  if (onDroopById.size === 0) return generators;
  notes.warnings.assumed(
    'the file has no costs, so power and deviation from a droop set-point each cost 1 per MWh: ' +
      'the optimum keeps the scheduled transfers, and otherwise loses least',
  );
  return generators.map((generator) => {
    const converter = onDroopById.get(generator.converter);
    if (!converter) return { ...generator, costPerMwh: 1 };
    const { setPDcMw = 0 } = converter;
    let scheduleMw = setPDcMw;
    for (let pass = 0; pass < LOSS_PASSES; pass++) {
      const withinRangeMw = Math.min(generator.pMaxMw, Math.max(generator.pMinMw, scheduleMw));
      scheduleMw = setPDcMw + stationLossMw(converter, -withinRangeMw, baseMva);
    }
    return { ...generator, costPerMwh: 1, scheduleMw, deviationCostPerMwh: 1 };
  });
}

/** The AC side as the paper's model has it: a load, a fixed source, or a source that the optimiser may move. */
function acSideOf(
  station: Station,
  baseMva: number,
  notes: Notes,
): { converter: Converter; generator?: Generator; load?: Load } {
  const { converter, label, range, schedule } = station;
  const at = { converter: converter.id };
  if (!schedule) {
    notes.routine.assumed(
      'the AC side gives or takes any power within the rating, with reactive power free',
      converter.id,
    );
    return { converter, generator: { id: `G${label}`, ...at, ...range } };
  }
  notes.routine.assumed('the AC side keeps to P_g, as a fixed load or generator', converter.id);
  const scheduled = atSchedule(station, schedule, baseMva, notes);
  return schedule.pMw >= 0
    ? { converter: scheduled, load: { id: `D${label}`, ...at, pMw: schedule.pMw } }
    : { converter: scheduled, generator: { id: `G${label}`, ...at, pMinMw: -schedule.pMw, pMaxMw: -schedule.pMw } };
}

/** Left free, reactive power would fall to zero and the loss with it. So one of its limits moves up to the schedule. */
function atSchedule(
  { converter, parts, range }: Station,
  { pMw, qMvar }: NonNullable<Station['schedule']>,
  baseMva: number,
  notes: Notes,
): Converter {
  let point = seriesPointAt(converter, pMw / baseMva, 0);
  const limits: Partial<Converter> = {};
  if (qMvar !== undefined) {
    const wanted = seriesPointLike(parts, converter, pMw / baseMva, qMvar / baseMva);
    const terminalMvar = wanted.qTerminalPu * baseMva;
    const isWithinLimits =
      wanted.currentPu <= converter.iMaxPu &&
      wanted.vConvPu <= converter.vConvMaxPu &&
      terminalMvar >= converter.qMinMvar &&
      terminalMvar <= converter.qMaxMvar;
    if (!isWithinLimits) {
      notes.warnings.leftOut("Q_g where it would break the converter's limits", converter.id);
    } else if (Math.abs(wanted.qNodePu) > NO_REACTIVE_POWER_PU) {
      notes.routine.assumed(
        "a reactive limit holds the converter at the whole station's loss for its Q_g",
        converter.id,
      );
      limits[wanted.qNodePu > 0 ? 'qMinMvar' : 'qMaxMvar'] = terminalMvar;
      point = wanted;
    }
  }
  const setPDcMw = -pMw - point.lossPu * baseMva;
  if (isBeyond(range, -pMw)) return { ...converter, ...limits, ...range, setPDcMw };
  // The file limits the AC side alone and the case limits both, so the loss must fit in as well.
  const pMaxMw = Math.max(converter.pMaxMw, Math.ceil(-setPDcMw));
  return { ...converter, ...limits, pMinMw: -pMaxMw, pMaxMw, setPDcMw };
}

function noteReduction(stations: readonly Station[], baseMva: number, notes: Notes): void {
  const errorMw = stations.reduce(
    (most, { parts, converter }) =>
      Math.max(most, baseMva * reductionErrorPu(parts, converter, converter.pMaxMw / baseMva)),
    0,
  );
  const error = stations.some(({ parts }) => parts.filterB !== 0)
    ? `without the filter, a station's loss at unity power factor is off by at most ${errorMw.toPrecision(2)} MW`
    : 'no station has a filter, so this makes no error';
  notes.routine.assumed(`transformer and reactor are one series impedance; ${error}`);
  notes.routine.assumed('the AC grid stands at 1 pu, or at Vtar where the converter controls its voltage');
}
