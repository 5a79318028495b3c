// The console knows a bipole pole by pole. What the screen says of its poles, neutrals and returns.
import type { ElementRef } from '../electron/protocol/elements.ts';
import type { ConsoleState } from '../electron/protocol/state.ts';
import type { GridCase, Pole, PoleOf } from '../solver/case/case.ts';
import {
  measuredConverterPu,
  measuredReturnPath,
  type PoleReadings,
  type ReturnPath,
} from '../solver/model/measured-state.ts';
import type { RatedState } from './readings.ts';

export const POLE_NAMES: Record<Pole, string> = { positive: 'Positive pole', negative: 'Negative pole' };

function membersOf(grid: GridCase, kind: ElementRef['kind']): readonly { id: string; poleOf?: PoleOf }[] {
  return kind === 'bus' ? grid.buses : kind === 'line' ? grid.lines : [];
}

/** The bus or line of which this is one pole; otherwise itself. */
export function wholeOf(grid: GridCase, { kind, id }: ElementRef): ElementRef {
  return { kind, id: membersOf(grid, kind).find((each) => each.id === id)?.poleOf?.id ?? id };
}

/** Those of a whole bus or line, the positive first. */
export function polesIn(grid: GridCase, { kind, id }: ElementRef): { element: ElementRef; pole: Pole }[] {
  return membersOf(grid, kind).flatMap(({ id: own, poleOf }) =>
    poleOf?.id === id ? [{ element: { kind, id: own }, pole: poleOf.pole }] : [],
  );
}

/** A value that the last reading lacks is taken from the last good one. */
function readingsOf({ grid, reading, goodReading }: ConsoleState): PoleReadings {
  const latest = (list: keyof PoleReadings, index: number): number | null =>
    reading?.snapshot[list][index] ?? goodReading?.snapshot[list][index] ?? null;
  return {
    busPu: grid.buses.map((_, index) => latest('busPu', index)),
    converterMw: grid.converters.map((_, index) => latest('converterMw', index)),
  };
}

/** NaN where the readings do not tell. */
export function returnPathIn(state: RatedState): ReturnPath {
  return measuredReturnPath(state.grid, readingsOf(state), state.rating);
}

/** The voltage that each converter regulates, in the last reading unless `orEarlier`. */
export function converterVoltagesIn(state: ConsoleState, orEarlier = false): (number | null)[] {
  const readings = orEarlier ? readingsOf(state) : state.reading?.snapshot;
  if (!readings) return state.grid.converters.map(() => null);
  return measuredConverterPu(state.grid, readings).map((vPu) => (Number.isNaN(vPu) ? null : vPu));
}
