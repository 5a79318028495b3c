import type { Diagnosis } from '../analysis/diagnosis.ts';
import type { Economics, Violation } from '../case/operating-point.ts';
import type { Extremes } from '../model/limits.ts';
import { type Margin, MARGINS, type SolveResult } from '../problems/dispatch/result.ts';
import type { Stretch } from './stretches.ts';

/** One row of the comparison. Local droop holds the case's own set-points throughout, and so has no margin. */
export type Approach =
  { method: 'local-droop'; margin?: undefined } | { method: 'static' | 'topology'; margin: Margin };

export const APPROACHES: readonly Approach[] = [
  { method: 'local-droop' },
  ...(['static', 'topology'] as const).flatMap((method) => MARGINS.map((margin) => ({ method, margin }))),
];

export const METHOD_NAMES: Record<Approach['method'], string> = {
  'local-droop': 'Local droop',
  static: 'Static OPF',
  topology: 'Topology OPF',
};

export function nameOf({ method, margin }: Approach): string {
  return margin ? `${METHOD_NAMES[method]}, ${margin === 'none' ? 'no' : margin} margin` : METHOD_NAMES[method];
}

export interface SteadyState extends Extremes, Partial<Economics> {
  lossMw: number;
  openLineIds: string[];
  /** Of the loss: converters with their phase reactors. */
  converterShare: number;
  violations: Violation[];
  heldBand?: number;
}

/** The figures are absent where there is no dispatch or no steady state. */
export type SteadyResult = Approach & { status: SolveResult['status']; diagnosis?: Diagnosis } & Partial<SteadyState>;

export interface StudiedStretch extends Stretch {
  loadMw: number;
  methods: SteadyResult[];
}

/** As the emulator meters it. */
export type LoopResult = Approach & {
  lossMwh: number;
  switchings: number;
  maxLineLoading: number;
  minVPu: number;
  maxVPu: number;
  outsideVoltageS: number;
  overloadedS: number;
  /** With costs, by the console's own readings. */
  cost?: number;
  curtailedMwh?: number;
  deviationMwh?: number;
};

export interface Study {
  name: string;
  note?: string;
  stretches: StudiedStretch[];
  closedLoop?: { durationS: number; noise: number; seed: number; methods: LoopResult[] };
}
