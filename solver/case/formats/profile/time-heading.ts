import { type Zone, zoneOfHeading } from './zones.ts';

const UNIT_NAMES = {
  ms: /^(ms|milliseconds?)$/,
  s: /^(s|secs?|seconds?)$/,
  min: /^(mins?|minutes?)$/,
  h: /^(h|hrs?|hours?)$/,
  'h:mm': /^hh?:mm(:ss)?$/,
  'm:ss': /^mm?:ss$/,
};
export type TimeUnit = keyof typeof UNIT_NAMES;

const LONGEST_HEADING = 80;
const CLOCK_WORDS = 'timestamp|timestep|time|stamp|snapshots?|mtu|period|interval|zeitstempel|uhrzeit|zeit|heure';
const DATE_WORDS = 'date|datum';
const START_WORDS = 'start|beginning|begin|from|von|anfang';
const END_WORDS = 'ending|ende|end|to|until|bis';
/** A market's rows stand for spans of time. */
const SPAN_WORDS = 'mtu|period|interval|delivery|settlement';
const OTHER_WORDS = 'delivery|settlement|local|elapsed|of|day|(?<![a-z])in';
/** Some portals run the words together: `SETTLEMENTDATE`. */
const WORDS = new RegExp([CLOCK_WORDS, DATE_WORDS, START_WORDS, END_WORDS, OTHER_WORDS, '^t(?![a-z])'].join('|'), 'g');
const ZONE_IN_BRACKETS = /[([]([^()[\]]+)[)\]]/;
const BARE_ZONE =
  /(?<![a-z])(?:[a-z]+(?:\/[a-z_-]+){1,2}|cet_cest|(?:utc|gmt)(?:[-+][\d:]+)?|[a-z]{1,3}[tz])(?![a-z])/gi;

export interface TimeHeading {
  /** It may hold the date alone. */
  isDate: boolean;
  /** It holds the end of each row's span. */
  isEnd: boolean;
  /** Its rows are spans, even if it gives only one time for each. */
  isSpan: boolean;
  /** ENTSO-E, whose term the market time unit (MTU) is, writes the day first. */
  isDayFirst: boolean;
  unit?: TimeUnit;
  zone?: Zone;
}

/** Understands `time_s`, `Time (min)`, `snapshot`, `MTU (CET/CEST)`, `Delivery Start`, `seconds` and their like. */
export function timeHeadingOf(heading: string): TimeHeading | undefined {
  if (heading.length > LONGEST_HEADING) return undefined;
  const { zone, rest } = withoutZone(heading.normalize('NFKC').replace(/^#\s*/, ''));
  const words = rest.toLowerCase().match(WORDS) ?? [];
  const has = (kind: string): boolean => words.some((word) => new RegExp(`^(${kind})$`).test(word));
  const unitName = rest
    .toLowerCase()
    .replace(WORDS, '')
    .replace(/[\s_()[\]/-]/g, '');
  const unit = timeUnitOf(unitName);
  if (unitName !== '' && !unit) return undefined;
  const isNamed = has([CLOCK_WORDS, DATE_WORDS, START_WORDS, END_WORDS, 't'].join('|'));
  if (!isNamed && unitName.length <= 3 && (zone === undefined || unit)) return undefined;
  return {
    isDate: has(DATE_WORDS) && !has(CLOCK_WORDS),
    isEnd: has(END_WORDS) && !has(START_WORDS),
    isSpan: has([SPAN_WORDS, START_WORDS, END_WORDS].join('|')),
    isDayFirst: has('mtu'),
    unit,
    zone,
  };
}

function timeUnitOf(name: string): TimeUnit | undefined {
  return (Object.keys(UNIT_NAMES) as TimeUnit[]).find((unit) => UNIT_NAMES[unit].test(name));
}

function withoutZone(heading: string): { zone?: Zone; rest: string } {
  const bracketed = ZONE_IN_BRACKETS.exec(heading);
  for (const [text, name = text] of [...(bracketed ? [bracketed] : []), ...heading.matchAll(BARE_ZONE)]) {
    const zone = zoneOfHeading(name.trim());
    if (zone !== undefined) return { zone, rest: heading.replace(text, '') };
  }
  return { rest: heading };
}
