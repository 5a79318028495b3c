import type { Learned } from '../../electron/protocol/records.ts';
import { BOUNDS } from '../../solver/analysis/estimation/plant-model.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { ratedLossMw } from '../../solver/model/elements/station-loss.ts';
import type { Column } from '../ui/columns.ts';

/** A row is an index into the case's list. */
interface LearnedTable {
  name: string;
  note: string;
  ids(grid: GridCase): string[];
  columns(grid: GridCase, learned: Learned | undefined): Column<number>[];
}

const idsOf = (elements: readonly { id: string }[]): string[] => elements.map(({ id }) => id);
const times = (factor: number, value: number | undefined): number | undefined => value && factor * value;
/** Shown as twice the deviation, which holds 19 times in 20. */
const plusOrMinus = (sigma: number | undefined): number | undefined => times(2, sigma) || undefined;

export const LEARNED_TABLES = {
  lines: {
    name: 'Lines',
    note: `A resistance is estimated within ${100 * BOUNDS.resistance.least}% to ${100 * BOUNDS.resistance.most}% of the case's. The back-off is how far below its rating a line is dispatched.`,
    ids: ({ lines }) => idsOf(lines),
    columns: ({ lines }, learned) => [
      { title: 'Line', value: (row) => lines[row].id },
      { title: 'Case', unit: 'Ω', digits: 3, value: (row) => lines[row].resistanceOhm },
      { title: 'Estimated', unit: 'Ω', digits: 3, value: (row) => learned?.lines[row].resistanceOhm },
      { title: '±', unit: 'Ω', digits: 3, value: (row) => plusOrMinus(learned?.lines[row].sigmaOhm) },
      {
        title: 'Change',
        unit: '%',
        digits: 1,
        value: (row) => learned && 100 * (learned.lines[row].resistanceOhm / lines[row].resistanceOhm - 1),
      },
      { title: 'Back-off', unit: 'MW', digits: 1, value: (row) => learned?.lines[row].backOffMw },
    ],
  },
  converters: {
    name: 'Stations',
    note: `Losses are those at the rating. The sensor offset, up to ±${100 * BOUNDS.sensorOffsetPu.most}%, is added to each set voltage.`,
    ids: ({ converters }) => idsOf(converters),
    columns: ({ converters, baseMva }, learned) => [
      { title: 'Converter', value: (row) => converters[row].id },
      { title: 'Case', unit: 'MW', digits: 2, value: (row) => ratedLossMw(converters[row], baseMva) },
      { title: 'Estimated', unit: 'MW', digits: 2, value: (row) => learned?.converters[row].ratedLossMw },
      { title: '±', unit: 'MW', digits: 2, value: (row) => plusOrMinus(learned?.converters[row].sigmaMw) },
      {
        title: 'Sensor offset',
        unit: '%',
        digits: 3,
        value: (row) => times(100, learned?.converters[row].sensorOffsetPu),
        abnormal: (row) => Math.abs(learned?.converters[row].sensorOffsetPu ?? 0) >= BOUNDS.sensorOffsetPu.most,
      },
    ],
  },
  buses: {
    name: 'Buses',
    note: "The meter's error is taken off its reading. The back-off is how far inside its limits a bus is dispatched.",
    ids: ({ buses }) => idsOf(buses),
    columns: ({ buses }, learned) => [
      { title: 'Bus', value: (row) => buses[row].id },
      { title: 'Meter error', unit: '%', digits: 3, value: (row) => times(100, learned?.buses[row].meterErrorPu) },
      { title: 'Back-off', unit: '%', digits: 3, value: (row) => times(100, learned?.buses[row].backOffPu) },
    ],
  },
} satisfies Record<string, LearnedTable>;
