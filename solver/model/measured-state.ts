// What follows from a plant's measurements: the far end of each line, and the neutrals and returns, which no instrument reads.
import type { Line, Rating } from '../case/case.ts';
import type { ConductorCase } from '../case/forms.ts';
import { type DcGridState, isLive } from '../case/operating-point.ts';
import { hasSeparatePoles } from '../case/poles.ts';
import { indexById } from '../case/topology.ts';
import { type Limited, neutralVoltagesOf, returnCurrentsOf } from './elements/return-path.ts';
import { converterVoltagesPu, type Measured, neutralsAndReturnsAt } from './point.ts';

/** Null is a value that cannot be trusted. What follows from one is NaN. */
export interface PoleReadings {
  busPu: readonly (number | null)[];
  converterMw: readonly (number | null)[];
}

interface Readings extends PoleReadings {
  lineMw: readonly (number | null)[];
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
export function measuredConverterPu(grid: ConductorCase, readings: PoleReadings): number[] {
  const busIndex = indexById(grid.buses);
  const ofBuses = grid.converters.map(({ bus }) => readings.busPu[busIndex(bus)] ?? NaN);
  if (!hasSeparatePoles(grid)) return ofBuses;
  return converterVoltagesPu(grid, asMeasured(readings)).map((vPu, index) =>
    Number.isNaN(ofBuses[index]) ? NaN : vPu,
  );
}

export function measuredReturnPath(grid: ConductorCase, readings: PoleReadings, rating?: Rating): ReturnPath {
  return returnPathOf(grid, neutralsAndReturnsAt(grid, asMeasured(readings)), rating);
}

export function returnPathOf(
  grid: ConductorCase,
  state: Pick<DcGridState, 'neutrals' | 'returns'>,
  rating: Rating = 'continuous',
): ReturnPath {
  return { neutrals: neutralVoltagesOf(grid, state), returns: returnCurrentsOf(grid, state, rating) };
}

export function shareOfLimit({ value, limit }: Limited): number {
  return Math.abs(value) / limit;
}

export interface LineReading {
  line: Line;
  from: number;
  to: number;
  fromMw: number;
  /** Per pole, away from the `from` bus. */
  currentKa: number;
  lossMw: number;
  /** At the end that carries more. */
  flowMw: number;
  /** The measured voltage of `from` over `to`. */
  acrossKv: number;
}

/** The voltage only adds the line's own loss, so one that is missing is taken as nominal. */
export function lineReadings(grid: ConductorCase, readings: Omit<Readings, 'converterMw'>): LineReading[] {
  const busPu = readings.busPu.map((vPu) => vPu ?? 1);
  const busIndex = indexById(grid.buses);
  return grid.lines.map((line, index) => {
    const [from, to] = [busIndex(line.from), busIndex(line.to)];
    const { baseKv } = grid.buses[from];
    const fromMw = readings.lineMw[index] ?? NaN;
    const currentKa = isLive(busPu[from]) ? fromMw / (line.poles * busPu[from] * baseKv) : 0;
    const lossMw = line.poles * line.resistanceOhm * currentKa ** 2;
    const flowMw = Math.max(Math.abs(fromMw), Math.abs(lossMw - fromMw));
    return { line, from, to, fromMw, currentKa, lossMw, flowMw, acrossKv: (busPu[from] - busPu[to]) * baseKv };
  });
}

export function measuredStateOf(grid: ConductorCase, readings: Readings): DcGridState {
  return {
    buses: grid.buses.map(({ id }, bus) => {
      const vPu = readings.busPu[bus];
      return { id, vPu: vPu === null ? NaN : isLive(vPu) ? vPu : 0 };
    }),
    lines: lineReadings(grid, readings).map(({ line: { id, closed }, fromMw, lossMw }) => ({
      id,
      closed,
      fromMw,
      toMw: lossMw - fromMw,
    })),
    ...(!readings.converterMw.includes(null) && neutralsAndReturnsAt(grid, asMeasured(readings))),
  };
}
