import type { TrendMarker, Trends } from '../protocol/trends.ts';
import { POINTS_PER_ROLLUP, type Rollup } from './derive.ts';
import { Extremes, type Point, pointLength, pointOf, sampleOf, unpackExtremes } from './extremes.ts';
import { type LoggedSession, PARTS } from './logged-session.ts';

export interface Span {
  fromMs: number;
  toMs: number;
}

/** A span with more readings than this, and than were asked for, is drawn from its rollups. */
const MOST_READINGS = 4000;
/** Where the rollups are of an earlier release and lack the lines' loadings: a little more than a day of cycles. */
const MOST_READINGS_FOR_LOADINGS = 20_000;
const PAGE_ROLLUPS = 1000;
/** Markers of one kind that are closer than this share of the span would be drawn on top of each other. */
const MARKER_SLOTS = 500;

export function trendsOf(session: LoggedSession, asked: Span, maxSamples: number): Trends {
  const span = { fromMs: asked.fromMs, toMs: Math.min(asked.toMs, session.last.elapsedMs) };
  const [fromSeq, toSeq] = seqsOf(session, span);
  const [{ rollups }] = session.query<{ rollups: number }>(
    `SELECT count(*) AS rollups FROM ${PARTS.rollups} AND first_seq BETWEEN :fromSeq AND :toSeq`,
    { fromSeq, toSeq },
  );
  const mostReadings = lacksLoadings(session) ? MOST_READINGS_FOR_LOADINGS : MOST_READINGS;
  const coarse = rollups * POINTS_PER_ROLLUP > Math.max(mostReadings, maxSamples + POINTS_PER_ROLLUP);
  const points = (coarse ? rolledUpPoints : loggedPoints)(session, fromSeq, toSeq);
  return {
    samples: thinned(points, span, maxSamples).map((point) => sampleOf(point, session.header.grid)),
    markers: markersOf(session, span),
  };
}

export function markersOf(session: LoggedSession, span: Span): TrendMarker[] {
  const [fromSeq, toSeq] = seqsOf(session, span);
  return session.query<TrendMarker>(
    `SELECT seq, elapsed_ms AS elapsedMs, utc_ms AS utcMs, marker AS kind, summary AS label FROM entries
     WHERE session_id = :session AND seq IN (
       SELECT min(seq) FROM ${PARTS.marked} AND seq BETWEEN :fromSeq AND :toSeq
       GROUP BY marker, CAST(elapsed_ms / :slotMs AS INTEGER))
     ORDER BY seq`,
    { fromSeq, toSeq, slotMs: Math.max(1, (span.toMs - span.fromMs) / MARKER_SLOTS) },
  );
}

function lacksLoadings(session: LoggedSession): boolean {
  const [first] = session.query<Pick<Rollup, 'extremes'>>(`SELECT extremes FROM ${PARTS.rollups} LIMIT 1`);
  return first !== undefined && unpackExtremes(first.extremes)[0].length < pointLength(session.header);
}

function seqsOf(session: LoggedSession, { fromMs, toMs }: Span): [number, number] {
  return [session.seqAt(Math.ceil(fromMs) - 1) + 1, session.seqAt(toMs)];
}

function* loggedPoints(session: LoggedSession, fromSeq: number, toSeq: number): Generator<Point> {
  if (fromSeq > toSeq) return;
  for (const [entry, state] of session.statesAfter(session.stateAt(fromSeq - 1), toSeq)) {
    const point = pointOf(entry, state);
    if (point) yield point;
  }
}

/** The rollups that lie wholly within the span, and the readings themselves at its two ends. */
function* rolledUpPoints(session: LoggedSession, fromSeq: number, toSeq: number): Generator<Point> {
  const length = pointLength(session.header);
  const padded = (point: Point): Point =>
    point.length < length ? [...point, ...new Array<number>(length - point.length).fill(NaN)] : point;
  let nextSeq = fromSeq;
  let page: Rollup[];
  do {
    page = session.query<Rollup>(
      `SELECT first_seq AS firstSeq, last_seq AS lastSeq, extremes FROM ${PARTS.rollups}
       AND first_seq BETWEEN :nextSeq AND :toSeq AND last_seq BETWEEN first_seq AND :toSeq
       ORDER BY first_seq LIMIT ${PAGE_ROLLUPS}`,
      { nextSeq, toSeq },
    );
    for (const { firstSeq, lastSeq, extremes } of page) {
      if (nextSeq === fromSeq) yield* loggedPoints(session, fromSeq, firstSeq - 1);
      yield* unpackExtremes(extremes).map(padded);
      nextSeq = lastSeq + 1;
    }
  } while (page.length === PAGE_ROLLUPS);
  yield* loggedPoints(session, nextSeq, toSeq);
}

/** Every point while they fit; otherwise the extremes of equal buckets of time. */
function thinned(points: Iterable<Point>, { fromMs, toMs }: Span, most: number): Point[] {
  const bucketMs = (toMs - fromMs + 1) / Math.floor(most / 2);
  const buckets = new Map<number, Extremes>();
  const all: Point[] = [];
  for (const point of points) {
    if (all.length <= most) all.push(point);
    const index = Math.floor((point[0] - fromMs) / bucketMs);
    const bucket = buckets.get(index);
    if (bucket) bucket.add(point);
    else buckets.set(index, new Extremes(point));
  }
  return all.length <= most ? all : [...buckets.values()].flatMap((bucket) => bucket.points());
}
