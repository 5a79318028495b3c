import { topologyOf } from '../../case/topology.ts';
import type { Suspects } from './bad-data.ts';
import { type ByMeter, type Meter, METER_LISTS } from './meters.ts';
import { keyOf, readingOf, type Scan, type Source } from './scan.ts';
import { AT_REST, type Motion } from './state-estimate.ts';

interface Track {
  source: Source;
  reading?: number;
  /** Since it last changed, in how many scans most others did. */
  stillScans: number;
  /** Its last reading that agreed with the others. */
  agreed?: number;
  isProven: boolean;
  isBad: boolean;
  hasMoved?: boolean;
  /** It was found bad outside the fit, and has not moved since. */
  isContradicted?: boolean;
}

/** Still for so many scans, it is not learned from. */
const LONG_STILL_SCANS = 2;
/** A signal has jumped if it changed by this many times as much as any other of its kind. */
const JUMP_TIMES = 4;

/** What each signal has done so far, which tells a stuck instrument from a miswired one, and how fast the plant moves. */
export class SignalHistory {
  readonly #tracks = new Map<string, Track>();
  #atS = -Infinity;
  #motion = AT_REST;
  #jumped: Source[] = [];
  #confirmedClosed: boolean[] = [];

  see(scan: Scan, meters: ByMeter<Meter | undefined>, atS: number): Motion {
    const sources = [
      ...METER_LISTS.flatMap((list) => meters[list].map((_, index) => ({ list, index }))),
      ...scan.grid.generators.map((_, index) => ({ list: 'availableMw' as const, index })),
    ];
    this.#confirmedClosed = scan.grid.lines.map(
      ({ closed }, index) =>
        closed &&
        (this.isConfirmedClosed(index) ||
          scan.closedOnCommand?.has(index) === true ||
          scan.entered.has(keyOf({ list: 'breakers', index }))),
    );
    const changes = sources.flatMap((source) => {
      const track = this.#trackOf(source);
      const [before, reading] = [track.reading, readingOf(scan, source)];
      track.reading = reading;
      track.hasMoved = before !== undefined && reading !== before;
      track.isContradicted &&= reading === before;
      if (before !== undefined && reading !== undefined) return [{ track, change: Math.abs(reading - before) }];
      track.stillScans = 0;
      return [];
    });
    const measured = changes.filter(({ track }) => track.source.list !== 'availableMw');
    const mostMoved = measured.filter(({ change }) => change > 0).length > measured.length / 2;
    for (const { track, change } of changes) track.stillScans = change === 0 ? track.stillScans + Number(mostMoved) : 0;

    const skewS = METER_LISTS.flatMap((list) => meters[list]).reduce(
      (most, each) => Math.max(most, each?.skewS ?? 0),
      0,
    );
    const seconds = Math.max(atS - this.#atS, skewS) || Infinity;
    // A scan that follows too closely on the last cannot show that the plant has come to rest.
    const least = atS - this.#atS < skewS / 2 ? this.#motion : AT_REST;
    this.#atS = atS;
    // The second largest change counts, so that an instrument which jumps does not excuse itself.
    const largest = [true, false].map((isVoltage) => {
      const [first, second] = measured
        .filter(({ track }) => (track.source.list === 'busPu') === isVoltage)
        .sort((one, other) => other.change - one.change);
      const change = second?.change ?? 0;
      return { rate: change / seconds, jumped: first?.change > JUMP_TIMES * change ? [first.track.source] : [] };
    });
    this.#jumped = largest.flatMap(({ jumped }) => jumped);
    const motion = { pu: Math.max(largest[0].rate, least.pu), mw: Math.max(largest[1].rate, least.mw) };
    return (this.#motion = motion.pu + motion.mw > 0 ? motion : AT_REST);
  }

  /** Takes the verdict on the scan last seen. True if a source is bad that was not. */
  conclude(scan: Scan, bad: readonly Source[], isTelling: (source: Source, reading: number) => boolean): boolean {
    const hasNewBad = bad.some((source) => !this.#trackOf(source).isBad);
    this.#confirmedClosed = topologyOf(scan.grid);
    const badKeys = new Set(bad.map(keyOf));
    for (const [key, track] of this.#tracks) {
      const reading = readingOf(scan, track.source);
      track.isBad = badKeys.has(key);
      if (track.isBad || reading === undefined) continue;
      track.agreed = reading;
      track.isProven ||= isTelling(track.source, reading);
    }
    return hasNewBad;
  }

  /** These stay out until they move, since no fit would find them again. */
  contradict(sources: readonly Source[]): void {
    for (const source of sources) this.#trackOf(source).isContradicted = true;
  }

  /** Since the scan before. */
  hasMoved(source: Source): boolean {
    return this.#trackOf(source).hasMoved === true;
  }

  /** The line has read closed since the last scan that was accepted, or has followed a command, or is entered as closed. */
  isConfirmedClosed(line: number): boolean {
    return this.#confirmedClosed[line] ?? false;
  }

  isStill(source: Source): boolean {
    return this.#trackOf(source).stillScans > 0;
  }

  isProven(source: Source): boolean {
    return this.#trackOf(source).isProven;
  }

  /** It reads exactly nothing, or just what it read when it was last right or was contradicted. */
  isDead(source: Source): boolean {
    const { reading, agreed, isContradicted = false } = this.#trackOf(source);
    return isContradicted || reading === 0 || (reading !== undefined && reading === agreed);
  }

  /** Bad, and still since: they stay out until they move, even if the truth comes back to them. */
  stuck(): Source[] {
    return this.#where(
      ({ isBad, isContradicted = false, stillScans }) => isContradicted || (isBad && stillScans >= LONG_STILL_SCANS),
    );
  }

  longStill(): Source[] {
    return this.#where(({ source, stillScans }) => source.list !== 'availableMw' && stillScans >= LONG_STILL_SCANS);
  }

  /** A schedule stands still by its nature, and is not suspect for it. */
  suspects(): Suspects {
    const still = this.#where(({ source, stillScans }) => source.list !== 'availableMw' && stillScans > 0);
    return {
      bad: new Set(this.bad().map(keyOf)),
      still: new Set(still.map(keyOf)),
      jumped: new Set(this.#jumped.map(keyOf)),
      confirmedClosed: this.#confirmedClosed,
    };
  }

  /** At the last verdict. */
  bad(): Source[] {
    return this.#where(({ isBad }) => isBad);
  }

  #where(holds: (track: Track) => boolean): Source[] {
    return [...this.#tracks.values()].filter(holds).map(({ source }) => source);
  }

  #trackOf(source: Source): Track {
    const track = this.#tracks.get(keyOf(source)) ?? { source, stillScans: 0, isProven: false, isBad: false };
    this.#tracks.set(keyOf(source), track);
    return track;
  }
}
