import type { ContingencyComparison } from '../../solver/analysis/contingency/comparison.ts';
import type { Violation } from '../../solver/case/operating-point.ts';
import type { Extremes } from '../../solver/model/limits.ts';
import type { OperatorCommand } from './commands.ts';
import type { LoadAmount } from './supply.ts';

/** The grid at its best dispatch, under one set of the operator's terms. */
export interface PreviewedState extends Extremes {
  lossMw: number;
  costPerH?: number;
  /** Into the DC grid, in case order. */
  converterMw: number[];
  /** Cut off or shed. */
  unserved: LoadAmount[];
  violations: Violation[];
}

/** What a command would do, or why that cannot be told. */
export type Consequence =
  | {
      before: PreviewedState;
      after: PreviewedState;
      /** Sentences. */ caveats?: string[];
      /** Of a change of settings or exemptions. */ contingencies?: ContingencyComparison;
    }
  | { unknown: string };

const PREVIEWED = [
  'set-override',
  'clear-override',
  'shed-loads',
  'restore-loads',
  'release-line',
  'exempt-outage',
  'revoke-exemption',
  'change-settings',
] as const;

export type PreviewedCommand = Extract<OperatorCommand, { type: (typeof PREVIEWED)[number] }>;

/** Whether it changes what the dispatch or the search may do. */
export function isPreviewed(command: OperatorCommand): command is PreviewedCommand {
  return PREVIEWED.some((type) => type === command.type);
}
