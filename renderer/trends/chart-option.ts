import { useMemoize } from '@vueuse/core';
import type { LineSeriesOption } from 'echarts/charts';
import type { GridComponentOption } from 'echarts/components';
import type { ComposeOption } from 'echarts/core';
import type { Panel, Token } from './panel.ts';
import type { TimeWindow } from './time-window.ts';

export type ChartOption = ComposeOption<LineSeriesOption | GridComponentOption>;

export interface ChartStyle {
  pageScale: number;
  token: (name: Token) => string;
}

const PLAIN = { type: 'line', silent: true, showSymbol: false, emphasis: { disabled: true } } as const;

/** The curves alone. The page draws the axes, which is much quicker, and never reads a user's text as a template. */
export function chartOption(panel: Panel, window: TimeWindow, { pageScale, token }: ChartStyle): ChartOption {
  return {
    animation: false,
    grid: { left: 0, top: 0, right: 0, bottom: 0, outerBoundsMode: 'none' },
    xAxis: { type: 'value', show: false, min: window.fromMs, max: window.toMs },
    yAxis: { type: 'value', show: false, min: panel.least, max: panel.most },
    series: [
      ...bandSeries(panel.band, token('--chart-axis')),
      ...panel.curves.map(({ dots, colour, width, dashed }, id): LineSeriesOption => ({
        id,
        ...PLAIN,
        data: dots,
        lineStyle: { color: token(colour), width: width * pageScale, type: dashed ? 'dashed' : 'solid', join: 'round' },
      })),
    ],
  };
}

/** The band's height, stacked on an unseen curve along its lower edge. */
function bandSeries(band: Panel['band'], color: string): LineSeriesOption[] {
  if (!band) return [];
  const stacked = { ...PLAIN, stack: 'band', stackStrategy: 'all', lineStyle: { width: 0 } } as const;
  const heights = band.upper.map(([elapsedMs, value], index) => [elapsedMs, value - band.lower[index][1]]);
  return [
    { ...stacked, id: 'under', data: band.lower },
    { ...stacked, id: 'band', data: heights, areaStyle: { color, opacity: 0.2 } },
  ];
}

/** The design tokens of the theme now in force, each read once: asking the page makes it recalculate its styles. */
export function tokenReader(): ChartStyle['token'] {
  return useMemoize((name: Token) => getComputedStyle(document.documentElement).getPropertyValue(name));
}
