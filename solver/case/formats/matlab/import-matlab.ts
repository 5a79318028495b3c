import type { Converter, Generator, GridCase } from '../../case.ts';
import { islandsOf } from '../../topology.ts';
import { type CaseReading, readingOf } from '../imported.ts';
import { InputError } from '../input-error.ts';
import { Notes } from '../notes.ts';
import { AcBusRows, readAcNetwork } from './ac-network.ts';
import { dcGeneratorCostsOf, isPriced } from './costs.ts';
import { readBuses, readInjections, readLines } from './dc-network.ts';
import { describesPoles } from './pole-columns.ts';
import { withPoleConverters } from './poles.ts';
import type { Row } from './row.ts';
import { busNamedIn, type SourceBus } from './source-bus.ts';
import { type DcGrid, standInsOf } from './stand-ins.ts';
import { readStations, type Station, wholeStationOf } from './stations.ts';
import { type AcTables, readTables, type Tables, withDcOnlyHint } from './tables.ts';

export interface ReadingOptions {
  /** Leave out the AC network and the costs, and give up the schedules that the DC grid cannot keep. */
  dcOnly?: boolean;
}

/** The grid of a MatACDC or PowerModelsACDC file, read as data and never run. Throws an InputError. */
export function importMatlab(source: string, file = 'case.m', { dcOnly = false }: ReadingOptions = {}): CaseReading {
  const notes = new Notes();
  const tables = readTables(source, file, dcOnly, notes);
  const { ac, tool, baseMva, convdc, gendc, branchdc } = tables;
  if (dcOnly && [...convdc, ...branchdc].some(describesPoles)) {
    notes.warnings.assumed(
      'the file describes each pole, but is read as balanced, with both poles alike and no return',
    );
  }
  const buses = readBuses(tables);
  const content = ac ? `A ${tool} case with its AC network` : `The DC grid of a ${tool} case, without its AC network`;
  const network: GridCase = {
    format: 1,
    name: file.replace(/^.*[\\/]/s, '').replace(/(?<=.)\.m$/i, ''),
    note: `${content}; "mtdc import" lists what was assumed.`,
    baseMva,
    buses: [...buses.values()].map(({ id, baseKv, vMinPu, vMaxPu }) => ({ id, baseKv, vMinPu, vMaxPu })),
    lines: readLines(tables, buses, notes),
    converters: [],
    generators: [],
    loads: [],
    dcInjections: readInjections(tables, notes),
  };
  const stations = readStations(tables, buses, notes);
  const acSide = ac
    ? withDcOnlyHint(() => wholeAcSideOf(stations, buses, tables, ac, notes))
    : standInsOf(stations, dcGridsOf(network, stations), tables, notes);
  if (acSide.converters.length === 0) {
    throw new InputError(file, `line ${[...convdc, ...gendc][0].line}`, 'no converter is in service');
  }

  const balanced = { ...network, ...acSide };
  return readingOf(dcOnly ? balanced : withPoleConverters(balanced, stations, tables.dcBaseMva, notes), file, notes);
}

function wholeAcSideOf(
  stations: readonly Station[],
  buses: ReadonlyMap<string, SourceBus>,
  { baseMva }: Tables,
  tables: AcTables,
  notes: Notes,
): Pick<GridCase, 'converters' | 'generators' | 'acBuses' | 'acBranches' | 'acGenerators' | 'acLoads'> {
  const acBuses = new AcBusRows(tables.bus);
  const network = readAcNetwork(tables, acBuses, baseMva, notes);
  // MatACDC names a station's AC bus in the row of its DC bus.
  const namingRow = (row: Row): Row => (row.has('busac_i') ? row : busNamedIn(row, 'busdc_i', buses).row);
  const hasCostTable = tables.gencost.length > 0 || tables.gen.length === 0;

  const converters: Converter[] = [];
  const generators: Generator[] = [];
  for (const station of stations) {
    const { converter, row, label, range } = station;
    if (station.kind === 'dc-generator') {
      converters.push({ ...converter, setPDcMw: row.value('pgdcset', 0) });
      generators.push({
        id: `G${label}`,
        converter: converter.id,
        ...range,
        ...(hasCostTable && dcGeneratorCostsOf(row)),
      });
    } else if (acBuses.isIsolatedAt(namingRow(row), 'busac_i')) {
      notes.warnings.leftOut('converters at isolated AC buses', converter.id);
    } else {
      converters.push(wholeStationOf(station, namingRow(row).busId('busac_i')));
    }
  }

  const all = [...generators, ...network.acGenerators];
  if (!all.some(isPriced)) {
    notes.warnings.assumed(
      `${hasCostTable ? 'no cost depends on power' : 'there is no gencost'}, so the least loss is sought`,
    );
    for (const generator of all) generator.costPerMwh = generator.fixedCostPerH = undefined;
  }
  return { converters, generators, ...network };
}

function dcGridsOf(network: GridCase, stations: readonly Station[]): DcGrid[] {
  const gridAt = new Map<string, DcGrid>();
  const grids = islandsOf(network).map((island) => {
    const grid: DcGrid = { stations: [], injectedMw: 0 };
    for (const bus of island) gridAt.set(network.buses[bus].id, grid);
    return grid;
  });
  for (const station of stations) gridAt.get(station.converter.bus)?.stations.push(station);
  for (const { bus, pMw } of network.dcInjections) {
    const grid = gridAt.get(bus);
    if (grid) grid.injectedMw += pMw;
  }
  return grids;
}
