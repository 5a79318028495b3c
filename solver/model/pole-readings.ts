// No instrument reads a neutral or a return. They follow from the measured voltages and converter powers.
import { type GridCase, type Rating, returnLimitKa } from '../case/case.ts';
import { isLive } from '../case/operating-point.ts';
import { hasSeparatePoles } from '../case/poles.ts';
import { indexById } from '../case/topology.ts';
import { converterVoltagesPu, type DcGridState, type Measured, neutralsAndReturnsAt } from './point.ts';

/** Null is a value that cannot be trusted. What follows from one is NaN. */
export interface PoleReadings {
  busPu: readonly (number | null)[];
  converterMw: readonly (number | null)[];
}

/** A neutral's voltage to earth in kV, or a return's current away from its `from` bus in kA. */
export interface Limited {
  id: string;
  value: number;
  /** On its magnitude; ∞ with none. */
  limit: number;
}

export type ReturnPath = Record<'neutrals' | 'returns', Limited[]>;

/** A voltage only turns a power into a current here, so one that is missing may be taken as nominal. */
function asMeasured({ busPu, converterMw }: PoleReadings): Measured {
  return {
    buses: busPu.map((vPu) => ({ vPu: vPu === null ? 1 : isLive(vPu) ? vPu : 0 })),
    converters: converterMw.map((pDcMw) => ({ pDcMw: pDcMw ?? NaN })),
  };
}

/** What each converter regulates: its bus's voltage, or that between its pole and the neutral. */
export function measuredConverterPu(grid: GridCase, readings: PoleReadings): number[] {
  const busIndex = indexById(grid.buses);
  const ofBuses = grid.converters.map(({ bus }) => readings.busPu[busIndex(bus)] ?? NaN);
  if (!hasSeparatePoles(grid)) return ofBuses;
  return converterVoltagesPu(grid, asMeasured(readings)).map((vPu, index) =>
    Number.isNaN(ofBuses[index]) ? NaN : vPu,
  );
}

export function measuredReturnPath(grid: GridCase, readings: PoleReadings, rating?: Rating): ReturnPath {
  return returnPathOf(grid, neutralsAndReturnsAt(grid, asMeasured(readings)), rating);
}

export function returnPathOf(
  { singleLine }: GridCase,
  { neutrals = [], returns = [] }: Pick<DcGridState, 'neutrals' | 'returns'>,
  rating: Rating = 'continuous',
): ReturnPath {
  if (!singleLine) return { neutrals: [], returns: [] };
  const { buses, lines } = singleLine;
  const [busIndex, lineIndex] = [indexById(buses), indexById(lines)];
  return {
    neutrals: neutrals.map(({ id, vPu }) => {
      const { baseKv, neutralLimitKv = Infinity } = buses[busIndex(id)];
      return { id, value: vPu * baseKv, limit: neutralLimitKv };
    }),
    returns: returns.map(({ id, ka }) => {
      const line = lines[lineIndex(id)];
      return { id, value: ka, limit: returnLimitKa(line, buses[busIndex(line.from)].baseKv, rating) };
    }),
  };
}

export function shareOfLimit({ value, limit }: Limited): number {
  return Math.abs(value) / limit;
}
