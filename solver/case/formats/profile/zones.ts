export const HOUR_S = 3600;
export const DAY_S = 24 * HOUR_S;

/** How far a zone's clocks are ahead of UTC, in seconds: always the same, or by the rules of a named zone. */
export type Zone = number | NamedZone;

/** Standard time, summer time, the hours by which standard time is ahead of UTC, and a zone that changes between them. */
const ABBREVIATIONS: [standard: string, summer: string, hours: number, zone: string][] = [
  ['CET', 'CEST', 1, 'Europe/Berlin'],
  ['MEZ', 'MESZ', 1, 'Europe/Berlin'],
  ['GMT', 'BST', 0, 'Europe/London'],
  ['WET', 'WEST', 0, 'Europe/Lisbon'],
  ['EET', 'EEST', 2, 'Europe/Helsinki'],
  ['EST', 'EDT', -5, 'America/New_York'],
  ['CST', 'CDT', -6, 'America/Chicago'],
  ['MST', 'MDT', -7, 'America/Denver'],
  ['PST', 'PDT', -8, 'America/Los_Angeles'],
  ['AEST', 'AEDT', 10, 'Australia/Sydney'],
  ['NZST', 'NZDT', 12, 'Pacific/Auckland'],
];
const OFFSET = /^(?:z|utc|gmt|(?:utc|gmt)? ?([-+])(\d\d?)(?::?(\d\d))?(?::\d\d)?)$/i;
const namedZones = new Map<string, NamedZone>();

/** A zone of the IANA database, as the JavaScript engine knows it. */
class NamedZone {
  readonly name: string;
  readonly #format: Intl.DateTimeFormat;
  /** Rows come day by day, and asking the engine is slow. */
  #around = { day: NaN, offsetsS: [0] };

  constructor(name: string) {
    this.name = name;
    this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  }

  /** The offsets at which its clocks show this time, earliest instant first: none if they skip it, two if they repeat it. */
  offsetsShowing(localS: number): number[] {
    const day = Math.floor(localS / DAY_S);
    if (day !== this.#around.day) {
      this.#around = { day, offsetsS: [...new Set([day - 1, day + 2].map((each) => this.#offsetAt(each * DAY_S)))] };
    }
    const { offsetsS } = this.#around;
    return offsetsS.length === 1
      ? offsetsS
      : offsetsS.filter((offsetS) => this.#offsetAt(localS - offsetS) === offsetS);
  }

  #offsetAt(utcS: number): number {
    const text = this.#format.format(1000 * utcS);
    return offsetOf(text.slice(text.lastIndexOf('GMT')).replace('−', '-')) ?? 0;
  }
}

function offsetOf(text: string): number | undefined {
  const match = OFFSET.exec(text);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0] = match;
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR_S + Number(minutes) * 60);
}

function namedZone(name: string): NamedZone | undefined {
  const key = name.toLowerCase();
  try {
    if (!namedZones.has(key)) namedZones.set(key, new NamedZone(name));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return namedZones.get(key);
}

/** `Z`, `+01:00`, `UTC+1`, `CEST`, `CET/CEST` or `Europe/Berlin`; undefined for anything else. */
export function zoneOf(text: string): Zone | undefined {
  const offsetS = offsetOf(text);
  if (offsetS !== undefined) return offsetS;
  const upper = text.toUpperCase().replace(/[_ ]/, '/');
  for (const [standard, summer, hours, name] of ABBREVIATIONS) {
    if (upper === standard || upper === summer) return (hours + Number(upper === summer)) * HOUR_S;
    if (upper === `${standard}/${summer}`) return namedZone(name);
  }
  return text.includes('/') ? namedZone(text) : undefined;
}

/** Over a whole column, Europe's market portals write `CET` for clocks that keep summer time too. */
export function zoneOfHeading(text: string): Zone | undefined {
  return zoneOf(/^[cew]et$/i.test(text) ? `${text}/${text[0]}EST` : text);
}

export function offsetsShowing(zone: Zone, localS: number): number[] {
  return typeof zone === 'number' ? [zone] : zone.offsetsShowing(localS);
}

/** A common zone whose clocks skip a whole hour between these two readings. */
export function zoneThatSkips(fromLocalS: number, toLocalS: number): string | undefined {
  for (let hour = Math.floor(fromLocalS / HOUR_S) + 1; (hour + 1) * HOUR_S <= toLocalS; hour++) {
    const name = commonZoneShowing(hour * HOUR_S, 0);
    if (name) return name;
  }
  return undefined;
}

/** A common zone whose clocks show this reading twice. */
export function zoneThatRepeats(localS: number): string | undefined {
  return commonZoneShowing(localS, 2);
}

function commonZoneShowing(localS: number, times: number): string | undefined {
  // All of them change on a Sunday.
  if (new Date(1000 * localS).getUTCDay() !== 0) return undefined;
  return ABBREVIATIONS.map(([, , , name]) => name).find(
    (name) => namedZone(name)?.offsetsShowing(localS).length === times,
  );
}
