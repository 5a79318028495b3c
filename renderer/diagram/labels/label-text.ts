import type { Bus, Converter, GridCase, Pole } from '../../../solver/case/case.ts';
import { poleId } from '../../../solver/case/poles.ts';
import { capitalised } from '../../../solver/case/wording.ts';
import { equivalentId } from '../../../solver/model/dc-layer.ts';
import type { Limited } from '../../../solver/model/elements/return-path.ts';
import type { AcSide } from '../../ac-side.ts';
import { figure, fixed, kv, mw, percent, signed, toStored, withUnit } from '../../format.ts';
import {
  type BusCondition,
  type Conditions,
  type ConverterCondition,
  isOverload,
  isViolated,
  type LineCondition,
  lineStatusText,
  LOADING_STEPS,
  loadingStep,
  type Measured,
  type OfPole,
  OUTAGE_NAMES,
} from '../conditions.ts';
import { keyOf } from '../elements.ts';
import type { Label, Row, Span, Tone } from './label.ts';
import { NAME_LENGTH, shortened } from './names.ts';

/** How much is said of an element in its normal state. What is abnormal is said at every level, and in full by `exceptions`. */
export type Detail = 'none' | 'exceptions' | Said;
type Said = 'names' | 'full';

type Wording = Pick<Label, 'forms'> & { abnormal?: boolean };

/** A previewed flow that changes by less than this share of its line's limit, or of itself, is not worth a look. */
const NOTABLE_CHANGE = 0.05;

/** In the order in which they get the room that there is. */
export function labelsOf(grid: GridCase, conditions: Conditions, detail: Detail): Label[] {
  if (detail === 'none' || detail === 'exceptions')
    return labelsOf(grid, conditions, detail === 'none' ? 'names' : 'full').filter(({ rank }) => rank === 'urgent');
  const label = (kind: string, id: string, { forms, abnormal = false }: Wording): Label => {
    const key = keyOf({ kind, id });
    const marks = conditions.marks.get(key) ?? [];
    const rank = abnormal || marks.length > 0 ? 'urgent' : kind === 'bus' ? 'bus' : 'other';
    return { key, marks, forms: marks.length > 0 ? [[], ...forms] : forms, rank };
  };
  const acSides = new Map(grid.converters.map(({ id }, index) => [equivalentId(id), conditions.converters[index].ac]));
  const unitLabel = (kind: string, id: string): Label => {
    const ac = acSides.get(id);
    const own = label(kind, id, detail === 'names' ? { forms: [] } : ac ? acWording(ac) : { forms: [[[name(id)]]] });
    return own.rank === 'urgent' || ac ? own : { ...own, rank: 'unit' };
  };
  return [
    ...grid.buses.map((bus, index) => label('bus', bus.id, busWording(bus, conditions.buses[index], detail))),
    ...grid.lines.map(({ id }, index) => label('line', id, lineWording(id, conditions.lines[index], detail))),
    ...grid.converters.map((converter, index) =>
      label('converter', converter.id, converterWording(converter, conditions.converters[index], detail)),
    ),
    ...grid.dcInjections.map(({ id, pMw }) =>
      label('injection', id, { forms: named(id, [{ text: signedMw(pMw), tone: 'aside' }], detail) }),
    ),
    ...grid.generators.map(({ id }) => unitLabel('generator', id)),
    ...grid.loads.map(({ id }) => unitLabel('load', id)),
  ].filter(({ forms }) => forms.length > 0);
}

function busWording({ id, baseKv }: Bus, { vPu, dead, outside, unbalanced }: BusCondition, detail: Said): Wording {
  const [brief, title] = [NAME_LENGTH.brief, NAME_LENGTH.full].map((most): Row => [
    { text: shortened(id, most), tone: 'bus' },
  ]);
  const text = dead ? 'Dead' : kv(vPu.value === null ? null : vPu.value * baseKv);
  const abnormal = dead || outside !== undefined;
  const tone = toneOf(vPu, abnormal);
  const voltage: Row = [{ text, tone, room: kv(1.2 * baseKv) }];
  const sign: Row = outside ? [{ text: outside === 'high' ? '▲' : '▼', tone }] : [];
  if (unbalanced) {
    const poles = unbalanced.poles.map((pole) => busPoleRow(pole, baseKv));
    const [short, long] = ['N', 'Neutral'].map((word) => returnPathRow(word, unbalanced.neutral, 'kV', vPu));
    const head = [...sign, ...brief];
    return {
      forms: [[head], [head, ...short], [head, ...poles, ...short], [[...sign, ...title], ...poles, ...long]],
      abnormal: true,
    };
  }
  const titles = id.length > NAME_LENGTH.brief ? [brief, title] : [title];
  const forms = titles
    .map((row) => [...sign, ...row])
    .flatMap((row) => (detail === 'names' && !abnormal ? [[row]] : [[row], [[...row, ...voltage]], [row, voltage]]));
  return { forms, abnormal };
}

const POLE_SIGNS: Record<Pole, string> = { positive: '+', negative: '−' };

function busPoleRow({ pole, vPu, dead, outside }: OfPole<BusCondition>, baseKv: number): Row {
  const text = POLE_SIGNS[pole] + (dead ? ' Dead' : kv(vPu.value && vPu.value * baseKv));
  return [{ text, tone: toneOf(vPu, dead || outside !== undefined), room: `+${kv(1.2 * baseKv)}` }];
}

/** Figures count along the line's arrow, so a pole that flows against it is negative. */
function linePoleRow(line: OfPole<LineCondition>, along: number): Row {
  const { pole, flowMw, breaker, open, tripped, overloaded } = line;
  const isMoving = breaker === 'in-transit';
  const text = open || isMoving ? lineStatusText(line) : mw(flowMw.value && along * flowMw.value);
  return [
    { text: `Pole ${POLE_SIGNS[pole]}`, tone: 'aside' },
    { text, tone: toneOf(flowMw, overloaded || isMoving || tripped), room: mw(toStored(1000, 'MW')) },
  ];
}

function returnPathRow(title: string, reading: Limited | undefined, unit: 'kV' | 'kA', like: Measured): Row[] {
  if (!reading) return [];
  const text = withUnit(Math.abs(reading.value), 2, unit);
  return [
    [
      { text: title, tone: 'aside' },
      { text, tone: toneOf(like, isViolated(reading)) },
    ],
  ];
}

function converterWording(
  converter: Converter,
  { powerMw, outage, preview }: ConverterCondition,
  detail: Said,
): Wording {
  if (outage) {
    const word: Span = { text: OUTAGE_NAMES[outage], tone: outage === 'tripped' ? 'abnormal' : 'value' };
    return { forms: [[[word]], [[name(converter.id)], [word]]], abnormal: outage === 'tripped' };
  }
  const room = signedMw(Math.min(toStored(999, 'MW'), Math.max(converter.pMaxMw, -converter.pMinMw)));
  if (preview) {
    const before: Span = { text: `${figure(preview.fromMw, 0, 'MW', signed)} →`, tone: 'aside' };
    const after: Span = { text: signedMw(preview.toMw), tone: 'preview', room };
    return { forms: [[[after]], [[before], [after]], ...named(converter.id, [before, after], 'full')] };
  }
  return { forms: named(converter.id, [{ text: signedMw(powerMw.value), tone: toneOf(powerMw), room }], detail) };
}

/** The generator that stands in for an AC network is labelled as that network. */
function acWording({ busId, area, scheduleMw }: AcSide): Wording {
  const place: Row = [
    { text: area === undefined ? `AC bus ${shortened(busId)}` : `AC area ${shortened(area)}`, tone: 'name' },
  ];
  const scheduled = (text: string, room: string): Row => [
    { text: `Sched. ${text}`, tone: 'aside', room: `Sched. ${room}` },
  ];
  const roomMw = toStored(100, 'MW');
  const bare = scheduled(figure(scheduleMw, 0, 'MW', signed), figure(roomMw, 0, 'MW', signed));
  return { forms: [[place], [place, bare], [place, scheduled(signedMw(scheduleMw ?? null), signedMw(roomMw))]] };
}

function lineWording(id: string, line: LineCondition, detail: Said): Wording {
  const { flowMw, breaker, open, tripped, limitMw, overloaded, preview, unbalanced } = line;
  if (preview && (!open || preview.action)) return previewWording(id, preview, limitMw, detail);
  if (unbalanced) {
    const poles = unbalanced.poles.map((pole) => linePoleRow(pole, Math.sign(flowMw.value || 1)));
    const rows = [...poles, ...returnPathRow('Return', unbalanced.back, 'kA', flowMw)];
    const outOfService = poles.filter((_, pole) => unbalanced.poles[pole].open);
    return {
      forms: [outOfService.length > 0 ? outOfService : rows.slice(-1), rows, [[name(id)], ...rows]],
      abnormal: true,
    };
  }
  if (open || breaker === 'in-transit') {
    const tone = toneOf({ stale: flowMw.stale || breaker === 'unknown' }, !open || tripped);
    const word: Span = { text: lineStatusText(line), tone };
    return { forms: [[[word]], [[name(id), word]], [[name(id)], [word]]], abnormal: true };
  }

  const magnitudeMw = flowMw.value === null ? null : Math.abs(flowMw.value);
  const tone = toneOf(flowMw, overloaded);
  const power: Span = { text: mw(magnitudeMw), tone, room: mw(1.5 * (limitMw ?? toStored(600, 'MW'))) };
  const share = limitMw && magnitudeMw !== null ? percent(magnitudeMw / limitMw) : '';
  const heavy = loadingStep(magnitudeMw ?? 0, limitMw) === LOADING_STEPS.length;
  const figures: Row = limitMw
    ? [power, { text: share, tone: tone === 'value' && !heavy ? 'aside' : tone, room: '100%' }]
    : [power];
  const briefest = [[{ ...figures[figures.length - 1], tone }]];
  if (detail === 'names') return { forms: overloaded ? [briefest] : [], abnormal: overloaded };

  const column = figures.map((span) => [span]);
  const bare = [briefest, column, [figures]];
  const [inline, tall, headed] = [[[name(id), ...figures]], [[name(id)], ...column], [[name(id)], figures]];
  return { forms: [...bare, inline, tall, headed], abnormal: overloaded };
}

/** Figures count along the arrow, which shows the flow after; so a flow that turns round starts negative. */
function previewWording(
  id: string,
  { beforeMw, afterMw, action, pole }: NonNullable<LineCondition['preview']>,
  limitMw: number | undefined,
  detail: Said,
): Wording {
  const along = Math.sign(afterMw || beforeMw);
  const notable = Math.abs((afterMw ?? 0) - beforeMw) > NOTABLE_CHANGE * (limitMw ?? Math.abs(beforeMw));
  const overloaded = isOverload(afterMw, limitMw);
  const tone = overloaded ? 'abnormal' : notable || action ? 'preview' : 'aside';
  const change = (before: string, after: string, room: string): Row => [
    { text: `${before} →`, tone: 'aside', room: `${fixed(100)} →` },
    { text: after, tone, room },
  ];
  const power = change(figure(along * beforeMw, 0, 'MW'), mw(afterMw && along * afterMw), mw(toStored(100, 'MW')));
  if (action) {
    const order: Row = [{ text: `${capitalised(action)} ${shortened(pole ? poleId(id, pole) : id)}`, tone: 'preview' }];
    return { forms: [[[{ text: capitalised(action), tone: 'preview' }]], [order], [order, power]], abnormal: true };
  }
  if (detail !== 'full' && !notable && !overloaded) return { forms: [] };

  const loadingOf = (flowMw = NaN): number => Math.abs(flowMw) / (limitMw ?? NaN);
  const loading = change(fixed(100 * loadingOf(beforeMw)), percent(loadingOf(afterMw)), '100%');
  const figures = limitMw ? [power, loading] : [power];
  const briefest = figures.slice(-1);
  const forms = detail === 'names' ? [briefest] : [briefest, figures, [[name(id)], ...figures]];
  return { forms, abnormal: overloaded };
}

function named(id: string, figures: Row, detail: Said): Row[][] {
  return detail === 'names' ? [] : [[figures], [[name(id), ...figures]], [[name(id)], figures]];
}

function name(id: string): Span {
  return { text: shortened(id), tone: 'name' };
}

function signedMw(powerMw: number | null): string {
  return withUnit(powerMw, 0, 'MW', signed);
}

function toneOf({ stale }: Pick<Measured, 'stale'>, abnormal = false): Tone {
  return stale ? 'stale' : abnormal ? 'abnormal' : 'value';
}
