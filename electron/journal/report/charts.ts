import type { GridCase } from '../../../solver/case/case.ts';
import { commonVoltageUnit, PER_HOUR, scaleOf, significant, unitsOf } from '../../../solver/case/units.ts';
import { elapsedText } from '../../protocol/times.ts';
import {
  type ECONOMIC_SERIES,
  MARKER_SIGNS,
  mostLoadedLines,
  type Trends,
  type TrendSample,
} from '../../protocol/trends.ts';
import { html, type Html } from './html.ts';

interface Series {
  name: string;
  valueOf(sample: TrendSample): number | null;
  dashed?: boolean;
}

const WIDTH = 720;
const LEFT = 74;
const RIGHT = WIDTH - 24;
const TOP = 16;
const PLOT_HEIGHT = 125;
const LANE_HEIGHT = 15;
const COLOURS = ['#2f5f94', '#2a8278', '#7a5ea3', '#66772f', '#8a6650', '#4a93b8', '#a05c84', '#464e58'];
const MOST_NAMED = 16;
const TIME_STEPS_S = [1, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 43_200, 86_400];

/** The four panels of the paper's Fig. 8, line loading, and two more with costs, on one time axis, as SVG. */
export function trendCharts(grid: GridCase, trends: Trends, durationMs: number): Html[] {
  const chart = new Chart(trends, Math.max(durationMs, 1000));
  const each = (elements: { id: string }[], list: 'busPu' | 'converterMw' | 'lineClosed'): Series[] =>
    elements.map(({ id }, place) => ({ name: id, valueOf: (sample) => sample[list][place] }));
  const common = commonVoltageUnit(grid.buses);
  const voltage = scaleOf(unitsOf(grid), common.unit);
  const perPu = common.scale * voltage.factor;
  const voltages = each(grid.buses, 'busPu').map(({ name, valueOf }): Series => ({
    name,
    valueOf: (sample) => times(valueOf(sample), perPu),
  }));
  const limits = [...new Set(grid.buses.flatMap((bus) => [bus.vMinPu * perPu, bus.vMaxPu * perPu]))];
  const { unit, factor } = scaleOf(unitsOf(grid), 'MW');
  const powers = (title: string, series: Series[]): Html =>
    chart.curves(
      `${title}, ${unit}`,
      series.map((each) => ({ ...each, valueOf: (sample) => times(each.valueOf(sample), factor) })),
    );
  const economic = (name: string, series: (typeof ECONOMIC_SERIES)[number]): Series => ({
    name,
    valueOf: ({ economics }) => economics?.[series] ?? null,
  });
  const withCosts = (): Html[] => [
    chart.curves(`Cost, ${scaleOf(unitsOf(grid), PER_HOUR).unit}`, [
      economic('Measured', 'costPerH'),
      { ...economic('Without switching', 'noSwitchingCostPerH'), dashed: true },
    ]),
    powers('Curtailment and deviation from schedule', [
      economic('Curtailed', 'curtailedMw'),
      economic('Off schedule', 'deviationMw'),
    ]),
  ];
  return [
    chart.curves(`DC voltages with their limits, ${voltage.unit}`, voltages, limits),
    powers('DC powers into the grid', each(grid.converters, 'converterMw')),
    ...loadingChart(chart, grid, trends),
    chart.lanes('Line status: a bar while open', each(grid.lines, 'lineClosed')),
    powers('Total loss', [
      { name: 'Measured', valueOf: (sample) => sample.lossMw },
      { name: 'Without switching', valueOf: (sample) => sample.noSwitchingLossMw, dashed: true },
    ]),
    ...(trends.samples.at(0)?.economics ? withCosts() : []),
  ];
}

/** The most loaded lines, as many as there are colours. */
function loadingChart(chart: Chart, { lines }: GridCase, { samples }: Trends): Html[] {
  const loaded = mostLoadedLines(samples, Infinity);
  const series = loaded.slice(0, COLOURS.length).map(({ line, peak }): Series => ({
    name: `${lines[line].id}, at most ${Math.round(100 * peak)}%`,
    valueOf: ({ lineLoading }) => times(lineLoading[line], 100),
  }));
  const which = series.length < loaded.length ? `: the ${series.length} most loaded of ${loaded.length}` : '';
  return series.length > 0 ? [chart.curves(`Line loading, % of the limit in force${which}`, series, [100])] : [];
}

const times = (value: number | null, factor: number): number | null => value && value * factor;

class Chart {
  readonly #trends: Trends;
  readonly #durationMs: number;

  constructor(trends: Trends, durationMs: number) {
    this.#trends = trends;
    this.#durationMs = durationMs;
  }

  curves(title: string, series: Series[], limits: number[] = []): Html {
    const { samples } = this.#trends;
    const known = series.flatMap(({ valueOf }) => samples.flatMap((sample) => valueOf(sample) ?? []));
    const { least, most, ticks } = valueAxis([...known, ...limits]);
    const y = (value: number): string => (TOP + (PLOT_HEIGHT * (most - value)) / (most - least)).toFixed(1);
    const across = (value: number, style: string): Html =>
      html`<path class="${style}" d="M${LEFT} ${y(value)}H${RIGHT}" />`;
    const curve = ({ valueOf, dashed }: Series, index: number): Html => {
      const steps = samples.map((sample, at) => {
        const value = valueOf(sample);
        const joined = at > 0 && valueOf(samples[at - 1]) !== null;
        return value === null ? '' : `${joined ? 'L' : 'M'}${this.#x(sample.elapsedMs)} ${y(value)}`;
      });
      return html`<path class="curve ${dashed && 'dashed'}" stroke="${colourOf(index)}" d="${steps.join('')}" />`;
    };
    const drawing = [
      ...ticks.map(
        (tick) => html`${across(tick, 'grid')}<text class="end" x="${LEFT - 6}" y="${y(tick)}">${tick}</text>`,
      ),
      ...limits.map((limit) => across(limit, 'limit dashed')),
      ...series.map(curve),
    ];
    return this.#figure(title, PLOT_HEIGHT, drawing, series.length <= MOST_NAMED ? series.map(keyOf) : []);
  }

  /** A bar wherever a line was open. Lines that never were are left out. */
  lanes(title: string, series: Series[]): Html {
    const { samples } = this.#trends;
    const opened = series.filter(({ valueOf }) => samples.some((sample) => valueOf(sample) === 0));
    const lane = ({ name, valueOf }: Series, index: number): Html => {
      const y = TOP + LANE_HEIGHT * (index + 0.5);
      const stretches = (status: number): string[] =>
        samples.map((sample, at) => {
          const x = this.#x(sample.elapsedMs);
          if (at > 0 && valueOf(samples[at - 1]) === status) return `H${x}`;
          return valueOf(sample) === status ? `M${x} ${y}` : '';
        });
      return html`<path class="closed" d="${stretches(1)}" /><path class="bar" d="${stretches(0)}" />
        <text class="end" x="${LEFT - 6}" y="${y}">${name}</text>`;
    };
    const note =
      opened.length === 0 ? 'None was open at any time' : opened.length < series.length && 'No other line was open';
    return this.#figure(title, LANE_HEIGHT * Math.max(1, opened.length), opened.map(lane), [
      html`<span>${note}</span>`,
    ]);
  }

  #x(elapsedMs: number): string {
    return (LEFT + ((RIGHT - LEFT) * elapsedMs) / this.#durationMs).toFixed(1);
  }

  #figure(title: string, height: number, drawing: Html[], legend: Html[]): Html {
    const bottom = TOP + height;
    const wantedS = this.#durationMs / 8000;
    const stepMs = 1000 * (TIME_STEPS_S.find((step) => step >= wantedS) ?? 86_400 * Math.ceil(wantedS / 86_400));
    const times = Array.from({ length: Math.floor(this.#durationMs / stepMs) + 1 }, (_, index) => index * stepMs).map(
      (atMs) =>
        html`<path class="grid" d="M${this.#x(atMs)} ${TOP}V${bottom}" />
          <text class="middle" x="${this.#x(atMs)}" y="${bottom + 11}">${elapsedText(atMs)}</text>`,
    );
    const marks = this.#trends.markers.map(
      ({ kind, elapsedMs }) =>
        html`<text class="middle ${kind}" x="${this.#x(elapsedMs)}" y="${TOP - 7}">${MARKER_SIGNS[kind]}</text>`,
    );
    return html`<figure>
      <figcaption><b>${title}</b>${legend}</figcaption>
      <svg viewBox="0 0 ${WIDTH} ${bottom + 18}" role="img" aria-label="${title}">${times}${drawing}${marks}</svg>
    </figure>`;
  }
}

function colourOf(index: number): string {
  return COLOURS[index % COLOURS.length];
}

function keyOf({ name, dashed }: Series, index: number): Html {
  return html`<span
    ><svg viewBox="0 0 16 4"><path class="curve ${dashed && 'dashed'}" stroke="${colourOf(index)}" d="M0 2H16" /></svg>
    ${name}</span
  >`;
}

/** A little wider than the values, with round ones for ticks. */
function valueAxis(values: number[]): { least: number; most: number; ticks: number[] } {
  const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const high = values.reduce((a, b) => Math.max(a, b), values[0] ?? 1);
  const room = Math.max(0.06 * (high - low), 0.005 * Math.abs(high), 1e-3);
  const [least, most] = [low - room, high + room];
  const wanted = (most - least) / 7;
  const decade = 10 ** Math.floor(Math.log10(wanted));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= wanted) ?? 10);
  const first = Math.ceil(least / step);
  const count = Math.floor(most / step) - first + 1;
  const ticks = Array.from({ length: count }, (_, index) => significant((first + index) * step, 10));
  return { least, most, ticks };
}
