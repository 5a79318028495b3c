import { PER_HOUR, percent, type Scale, scaleOf, STORED_UNITS } from '../../solver/case/units.ts';
import {
  type Approach,
  APPROACHES,
  type LoopResult,
  nameOf,
  type StudiedStretch,
  type Study,
} from '../../solver/study/result.ts';

interface Panel {
  title: string;
  caption: string;
  /** One for each approach. */
  bars: Bar[];
}

interface Bar {
  value: number;
  label: string;
  /** Says which limit is violated, so that colour never does so alone. */
  warning?: string;
}

const COLUMNS = 4;
const MOST_STRETCHES = 8;
const [MARGIN, NAMES, PANEL, BAR, ROW, PANEL_HEAD] = [28, 204, 216, 96, 22, 42];
const WIDTH = 2 * MARGIN + NAMES + COLUMNS * PANEL;
const NOTE_CHARACTERS = 150;
const COLOURS: Record<Approach['method'], string> = {
  'local-droop': '#9aa3ad',
  static: '#7fa9cf',
  topology: '#2f5f94',
};
const STYLE = `text{font:12.5px Inter,system-ui,sans-serif;fill:#1f252c;font-variant-numeric:tabular-nums}
.title{font-size:19px;font-weight:600}.section{font-size:15px;font-weight:600}.panel{font-weight:600}
.muted{fill:#5b6570}.warning{fill:#ad1218;font-weight:600}`;

/** The study as bar charts, one row of bars for each approach. Of many stretches, the longest are drawn. */
export function studyPicture({ name, note = '', stretches, closedLoop }: Study, units = STORED_UNITS): string {
  const power = scaleOf(units, 'MW');
  const parts: string[] = [];
  let y = MARGIN + 14;
  parts.push(text(MARGIN, y, name, 'title'));
  for (const line of note.match(new RegExp(`\\S.{0,${NOTE_CHARACTERS}}(?=\\s|$)|\\S+`, 'g')) ?? []) {
    parts.push(text(MARGIN, (y += 20), line, 'muted'));
  }
  const section = (heading: string, panels: Panel[], sharedScale: boolean): void => {
    parts.push(`<path d="M${MARGIN} ${y + 16}H${WIDTH - MARGIN}" stroke="#d5dae0"/>`);
    parts.push(text(MARGIN, (y += 42), heading, 'section'));
    for (let first = 0; first < panels.length; first += COLUMNS) {
      y += PANEL_HEAD + 6;
      APPROACHES.forEach((approach, row) => parts.push(text(MARGIN, y + (row + 1) * ROW, nameOf(approach))));
      panels.slice(first, first + COLUMNS).forEach((panel, column) => {
        const fullScale = Math.max(
          ...(sharedScale ? panels : [panel]).flatMap(({ bars }) => bars.map((bar) => bar.value)),
        );
        parts.push(drawPanel(panel, MARGIN + NAMES + column * PANEL, y, fullScale));
      });
      y += APPROACHES.length * ROW + 4;
    }
  };

  const longest = stretches.toSorted((a, b) => b.toS - b.fromS - (a.toS - a.fromS)).slice(0, MOST_STRETCHES);
  const which = longest.length < stretches.length ? `the ${longest.length} longest of ${stretches.length}` : 'the';
  const shown = stretches.filter((stretch) => longest.includes(stretch));
  section(
    `Loss in ${which} steady stretches, ${power.unit}`,
    shown.map((stretch) => stretchPanel(stretch, power)),
    true,
  );
  if (shown.some(({ methods }) => methods.some(({ costPerH }) => costPerH !== undefined))) {
    section(
      `Cost above the minimum, ${scaleOf(units, PER_HOUR).unit}`,
      shown.map((stretch) => costPanel(stretch, power)),
      true,
    );
  }
  if (closedLoop) {
    const { durationS, noise, methods } = closedLoop;
    section(
      `Closed loop over ${durationS} s, load noise ±${+(100 * noise).toFixed(2)}%`,
      loopPanels(methods, power),
      false,
    );
  }
  const height = y + MARGIN;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">
<title>${escaped(name)}: losses under local droop, static OPF and topology-cognizant OPF</title>
<style>${STYLE}</style>
<rect width="${WIDTH}" height="${height}" fill="#fff"/>
${parts.join('\n')}
</svg>
`;
}

function stretchPanel({ fromS, toS, loadMw, methods }: StudiedStretch, { unit, factor }: Scale): Panel {
  const bars = methods.map(({ status, lossMw, violations = [], highestLoading }): Bar => {
    if (lossMw === undefined)
      return { value: 0, label: '', warning: status === 'infeasible' ? 'infeasible' : 'none found' };
    const isOverloaded = highestLoading && violations.some(({ quantity }) => quantity === 'line-flow');
    const warning = isOverloaded ? `line ${percent(highestLoading.share, 0)}` : 'violation';
    const value = lossMw * factor;
    return { value, label: value.toFixed(value < 100 ? 2 : 0), ...(violations.length > 0 && { warning }) };
  });
  return {
    title: toS > fromS ? `${fromS}–${toS} s` : `At ${fromS} s`,
    caption: `load ${(loadMw * factor).toFixed(0)} ${unit}`,
    bars,
  };
}

/** A cost can be negative, so the bars start from the least that keeps every limit. */
function costPanel(stretch: StudiedStretch, power: Scale): Panel {
  const { title, bars } = stretchPanel(stretch, power);
  const { methods } = stretch;
  const least = Math.min(
    ...methods.map(({ costPerH = Infinity, violations }) => (violations?.length ? Infinity : costPerH)),
  );
  const above = methods.map(({ costPerH = NaN }, row): Bar => {
    const value = costPerH - least;
    const label = value.toFixed(Math.abs(value) < 100 ? 2 : 0);
    return Number.isFinite(value) ? { ...bars[row], value, label } : { ...bars[row], value: 0, label: '' };
  });
  return { title, caption: least === Infinity ? '' : `minimum ${least.toFixed(0)}`, bars: above };
}

function loopPanels(methods: LoopResult[], { unit, factor }: Scale): Panel[] {
  const panel = (title: string, caption: string, digits: number, valueOf: (result: LoopResult) => number): Panel => ({
    title,
    caption,
    bars: methods.map(valueOf).map((value) => ({ value, label: value.toFixed(value === 0 ? 0 : digits) })),
  });
  return [
    panel('Energy lost', `${unit}h`, 3, ({ lossMwh }) => lossMwh * factor),
    panel('Voltage violation', 's', 1, ({ outsideVoltageS }) => outsideVoltageS),
    panel('Line overload', 's', 1, ({ overloadedS }) => overloadedS),
    panel('Highest line loading', '% of its rating', 0, ({ maxLineLoading }) => 100 * maxLineLoading),
  ];
}

function drawPanel({ title, caption, bars }: Panel, x: number, y: number, fullScale: number): string {
  const rows = bars.map(({ value, label, warning }, row) => {
    const [length, baseline] = [value > 0 ? (BAR * value) / fullScale : 0, y + (row + 1) * ROW];
    const fill = COLOURS[APPROACHES[row].method];
    const flag = warning ? ` <tspan class="warning">${warning}</tspan>` : '';
    return `<rect x="${x}" y="${baseline - 11}" width="${length.toFixed(1)}" height="13" fill="${fill}"/><text x="${(x + length + 5).toFixed(1)}" y="${baseline}">${label}${flag}</text>`;
  });
  const axis = `<path d="M${x} ${y + 7}v${bars.length * ROW}" stroke="#9aa3ad"/>`;
  return [text(x, y - 19, title, 'panel'), text(x, y - 3, caption, 'muted'), ...rows, axis].join('\n');
}

function text(x: number, y: number, content: string, style?: string): string {
  return `<text x="${x}" y="${y}"${style ? ` class="${style}"` : ''}>${escaped(content)}</text>`;
}

/** XML cannot hold control characters at all. */
function escaped(content: string): string {
  return content.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/\p{Cc}/gu, ' ');
}
