import type { TrendSample } from '../../electron/protocol/trends.ts';
import { shortened } from '../diagram/labels/names.ts';
import type { TimeWindow } from './time-window.ts';

/** A colour by the name of its design token. */
export type Token = `--${string}`;

/** Time on the session's clock, and value. NaN breaks the curve. */
export type Dot = [elapsedMs: number, value: number];

export interface Curve {
  dots: Dot[];
  colour: Token;
  width: number;
  dashed?: boolean;
  /** Written at its right-hand end. */
  name?: string;
}

export interface Reading {
  name: string;
  text: string;
  colour?: Token;
}

/** One chart, ready to draw. */
export interface Panel {
  /** After its title: its unit, or what is left out. */
  note: string;
  least: number;
  most: number;
  /** Labels by value. */
  ticks: Map<number, string>;
  /** Its ticks name lanes instead of marking a scale. */
  lanes?: boolean;
  curves: Curve[];
  /** Shaded between two curves with the same times. */
  band?: { lower: Dot[]; upper: Dot[] };
  /** What the cursor shows. */
  readingsAt(sample: TrendSample): Reading[];
}

export function dotsOf(samples: readonly TrendSample[], valueOf: (sample: TrendSample) => number | null): Dot[] {
  return samples.map((sample) => [sample.elapsedMs, valueOf(sample) ?? NaN]);
}

/** Several curves as one, which is far quicker to draw. */
export function joined(curves: readonly Dot[][]): Dot[] {
  return curves.flatMap((dots): Dot[] => (dots.length > 0 ? [...dots, [dots[0][0], NaN]] : []));
}

export function limitCurve(limit: number, { fromMs, toMs }: TimeWindow): Curve {
  const dots = [fromMs, toMs].map((elapsedMs): Dot => [elapsedMs, limit]);
  return { dots, colour: '--chart-label', width: 1, dashed: true, name: 'Limit' };
}

/** Names of up to `most` characters beside the plot. The cursor still gives them whole. */
export function withShortNames(panel: Panel, most: number): Panel {
  const curves = panel.curves.map((curve) => ({ ...curve, name: curve.name && shortened(curve.name, most) }));
  const ticks = [...panel.ticks].map(([value, text]) => [value, panel.lanes ? shortened(text, most) : text] as const);
  return { ...panel, curves, ticks: new Map(ticks) };
}

export function valuesOf(curves: readonly Curve[]): number[] {
  const values: number[] = [];
  for (const { dots } of curves) for (const [, value] of dots) if (!Number.isNaN(value)) values.push(value);
  return values;
}
