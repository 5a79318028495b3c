import { z } from 'zod';
import { type GridCase, SECURITIES } from '../../solver/case/case.ts';
import { gridSizeMw } from '../../solver/case/grid-size.ts';
import { significant } from '../../solver/case/units.ts';
import { MARGINS } from '../../solver/problems/dispatch/result.ts';

export const DISPATCH_METHODS = ['local-droop', 'static', 'topology'] as const;
export type DispatchMethod = (typeof DISPATCH_METHODS)[number];

export const MODES = ['monitor', 'dispatch'] as const;
export type Mode = (typeof MODES)[number];

const LEAST_CYCLE_S = 1;

/** Each setting's limits, with the words that the settings page and the journal use for it. */
const fields = {
  method: z.enum(DISPATCH_METHODS).meta({ title: 'Method', group: 'Cycle' }),
  margin: z.enum(MARGINS).meta({ title: 'Margin', group: 'Cycle' }),
  security: z.enum(['case', ...SECURITIES]).meta({ title: 'Security', group: 'Cycle' }),
  cycleS: amount(LEAST_CYCLE_S, 300, 'Cycle', 'Cycle period', 's'),
  solverLimitS: amount(0.1, 240, 'Cycle', 'Solver time limit', 's'),
  staleAfterS: amount(1, 900, 'Cycle', 'Stale-data time-out', 's'),
  modelToleranceMw: amount(1e-6, 1000, 'Cycle', 'Model tolerance, power', 'MW'),
  modelTolerancePu: amount(0.0001, 0.1, 'Cycle', 'Model tolerance, voltage', 'pu'),
  minSavingPercent: amount(0, 100, 'Proposals', 'Minimum saving', '%'),
  minSavingMw: amount(0, 1000, 'Proposals', 'Minimum saving', 'MW'),
  raiseAfterCycles: amount(1, 100, 'Proposals', 'Raise after', 'cycles').int(),
  maxOperations: amount(1, 10, 'Proposals', 'Maximum operations', 'lines').int(),
  maxOpenLines: amount(0, 10_000, 'Proposals', 'Maximum open lines', 'lines').int(),
  rejectionRestMin: amount(0, 1440, 'Proposals', 'Hold-off after a rejection', 'min'),
  lineRestS: amount(0, 86_400, 'Proposals', 'Minimum switching interval', 's'),
  selectionTimeoutS: amount(5, 600, 'Switching', 'Selection time-out', 's'),
  breakerTimeoutS: amount(0.5, 120, 'Switching', 'Breaker time-out', 's'),
  settleS: amount(0.1, 60, 'Switching', 'Settling time after a step', 's'),
  closingLimitPu: amount(0.001, 1, 'Switching', 'Maximum closing voltage difference', 'pu'),
  alarmDelayS: amount(0, 600, 'Alarms', 'On-delay and off-delay', 's'),
  voltageDeadbandPu: amount(0, 0.05, 'Alarms', 'Voltage deadband', 'pu'),
  loadingDeadbandPercent: amount(0, 20, 'Alarms', 'Loading deadband', '%'),
};

function amount(least: number, most: number, group: string, title: string, unit: string): z.ZodNumber {
  return z.number().min(least).max(most).meta({ title, group, unit });
}

export const settingsSchema = z.strictObject(fields);
export type Settings = z.output<typeof settingsSchema>;

export const DEFAULT_SETTINGS: Settings = {
  method: 'topology',
  margin: 'verified',
  security: 'case',
  cycleS: 5,
  solverLimitS: 4,
  staleAfterS: 12,
  modelToleranceMw: 15,
  modelTolerancePu: 0.004,
  minSavingPercent: 1,
  minSavingMw: 0.02,
  raiseAfterCycles: 2,
  maxOperations: 3,
  maxOpenLines: 2,
  rejectionRestMin: 15,
  lineRestS: 60,
  selectionTimeoutS: 30,
  breakerTimeoutS: 3,
  settleS: 0.5,
  closingLimitPu: 0.05,
  alarmDelayS: 10,
  voltageDeadbandPu: 0.002,
  loadingDeadbandPercent: 5,
};

/** What is wrong with settings that are each within their own range, if anything. */
export function conflictIn({ staleAfterS, cycleS }: Settings): string | undefined {
  return staleAfterS <= cycleS ? `Data must stay fresh for longer than the cycle of ${cycleS} s.` : undefined;
}

/** For how many cycles data stays fresh at the defaults. */
const FRESH_CYCLES = DEFAULT_SETTINGS.staleAfterS / DEFAULT_SETTINGS.cycleS;

/**
 * The change that ends a conflict, if there is one. `choices` are laid over the defaults in turn, and the last that names
 * either setting decides: the other setting gives way, or `staleAfterS` where it names both.
 */
export function resolutionOf(...choices: Partial<Settings>[]): Partial<Settings> | undefined {
  const settings: Settings = Object.assign({ ...DEFAULT_SETTINGS }, ...choices);
  if (!conflictIn(settings)) return undefined;
  const last = choices.findLast((choice) => 'cycleS' in choice || 'staleAfterS' in choice);
  const shorterCycle = { cycleS: Math.max(Math.floor(settings.staleAfterS / FRESH_CYCLES), LEAST_CYCLE_S) };
  if (last?.cycleS === undefined && !conflictIn({ ...settings, ...shorterCycle })) return shorterCycle;
  return { staleAfterS: Math.ceil(settings.cycleS * FRESH_CYCLES) };
}

/** The defaults in MW are for a grid whose largest converter is rated within this range. */
const USUAL_SIZE_MW = { least: 1000, most: 5000 };

/** On a smaller or larger grid, each setting in MW that is left at its default follows the grid's size. */
export function settingsFor(grid: GridCase, settings: Settings): Settings {
  const sizeMw = gridSizeMw(grid);
  const scale = sizeMw / Math.min(Math.max(sizeMw, USUAL_SIZE_MW.least), USUAL_SIZE_MW.most);
  const sized = (name: 'modelToleranceMw' | 'minSavingMw'): number =>
    settings[name] === DEFAULT_SETTINGS[name] ? significant(scale * settings[name], 2) : settings[name];
  return { ...settings, modelToleranceMw: sized('modelToleranceMw'), minSavingMw: sized('minSavingMw') };
}
