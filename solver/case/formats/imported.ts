// What the importers of other tools' files share.
import { type Bus, type Converter, type GridCase, hasAcNetwork } from '../case.ts';
import { islandsOf } from '../topology.ts';
import type { Notes } from './notes.ts';
import { parseCase } from './parse-case.ts';

/** Stands in for an impedance of zero, at which the flow in a line would not follow from the voltages. */
export const LEAST_IMPEDANCE_PU = 1e-5;
/** Enough to change no result, and few enough that 61.893 does not read 61.892999999999994. */
const DIGITS = 10;
/** The paper's κ and μ, for converters whose file has none. */
const DROOP_AT_RATED_POWER = 0.05;
const FLUCTUATION = 0.1;
export const ASSUMED_CONTROL =
  `loads fluctuate by ${100 * FLUCTUATION}%, the modulation limit never binds, and a converter with no droop of its ` +
  `own is dispatched with ${100 * DROOP_AT_RATED_POWER}% at its rated power`;

export interface CaseReading {
  grid: GridCase;
  /** All that was assumed or left out, the warnings first. */
  notes: string[];
  /** The notes that affect an answer. */
  warnings: string[];
}

/** An imported grid, checked like any case, with its notes. Throws an InputError. */
export function readingOf(imported: GridCase, file: string, notes: Notes): CaseReading {
  const grid = parseCase(rounded(withoutUnfedBuses(imported, notes)), file);
  const warnings = notes.warnings.sentences();
  return { grid, notes: [...warnings, ...notes.routine.sentences()], warnings };
}

/** A converter that loses nothing, and whose AC side never stands in the way. */
export function idealConverter(id: string, bus: Bus, ratedMw: number, vConvMaxPu: number, baseMva: number): Converter {
  return {
    id,
    bus: bus.id,
    inService: true,
    pMinMw: -ratedMw,
    pMaxMw: ratedMw,
    qMinMvar: -ratedMw,
    qMaxMvar: ratedMw,
    iMaxPu: ratedMw / baseMva,
    rPu: 0,
    xPu: 0,
    lossAPu: 0,
    lossBPu: 0,
    lossCPu: 0,
    vAcMinPu: 0.9,
    vAcMaxPu: 1,
    vConvMaxPu,
    modulationMax: Math.max(1, Math.ceil((100 * vConvMaxPu) / (Math.sqrt(1.5) * bus.vMinPu)) / 100), // (2)
    droopPu: (DROOP_AT_RATED_POWER * baseMva) / ratedMw,
    // A bus that is held at one voltage has no room for a margin.
    fluctuation: bus.vMinPu < bus.vMaxPu ? FLUCTUATION : 0,
  };
}

/** A DC grid that no converter feeds has no voltage at all. In a whole AC/DC case, one with load stays, to count as not served. */
function withoutUnfedBuses(grid: GridCase, notes: Notes): GridCase {
  const loads = hasAcNetwork(grid) ? grid.dcInjections.filter(({ pMw }) => pMw < 0) : [];
  const usedBusIds = new Set([...grid.converters, ...loads].map(({ bus }) => bus));
  const unfedIds = new Set(
    islandsOf(grid)
      .map((island) => island.map((bus) => grid.buses[bus].id))
      .filter((ids) => !ids.some((id) => usedBusIds.has(id)))
      .flat(),
  );
  for (const id of unfedIds) {
    notes.warnings.leftOut('buses that no converter in service reaches, with their lines and loads', id);
  }
  return {
    ...grid,
    buses: grid.buses.filter(({ id }) => !unfedIds.has(id)),
    lines: grid.lines.filter(({ from, to }) => !unfedIds.has(from) && !unfedIds.has(to)),
    dcInjections: grid.dcInjections.filter(({ bus }) => !unfedIds.has(bus)),
  };
}

/** Also drops the fields that are undefined. */
function rounded(grid: GridCase): object {
  return JSON.parse(
    JSON.stringify(grid, (_, value: unknown) =>
      typeof value === 'number' ? Number(value.toPrecision(DIGITS)) : value,
    ),
  ) as object;
}
