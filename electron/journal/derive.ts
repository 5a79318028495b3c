import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Entry } from '../protocol/events.ts';
import { type Cases, casesOf, reduce } from '../protocol/reducer.ts';
import type { ConsoleState } from '../protocol/state.ts';
import { exactJson } from './exact-json.ts';
import { packExtremes, type Point, pointOf } from './extremes.ts';

/**
 * The writer stores what this module derives, and `mtdc verify` derives it again. Raise this number whenever the
 * outcome for stored entries changes, here or in the reducer. Rows of another version are neither used nor checked:
 * such a session is folded from its entries, which is slower and just as right.
 */
export const FOLD_VERSION = 1;

const ENTRIES_PER_CHECKPOINT = 500;
export const POINTS_PER_ROLLUP = 16;

/** The extremes of the trends from one entry to another. */
export interface Rollup {
  firstSeq: number;
  lastSeq: number;
  extremes: Buffer;
}

/** A session folded up to an entry, with the derived rows that fall due at that entry. */
export interface Fold {
  state: ConsoleState;
  checkpointDue: boolean;
  rollups: Rollup[];
  /** Not in a rollup yet. */
  pending: readonly { seq: number; point: Point }[];
}

/** Leaves `before` as it is, so that a failed transaction can be tried again. */
export function foldEntry(before: Fold | undefined, entry: Entry): Fold {
  const { seq, event } = entry;
  const state = reduce(before?.state, entry);
  const checkpointDue = seq % ENTRIES_PER_CHECKPOINT === 0 || event.type === 'session-ended';
  const pending = before?.pending ?? [];
  const point = pointOf(entry, state);
  if (!point) return { state, checkpointDue, rollups: [], pending };

  // A gap has a rollup to itself, so that no extreme is drawn on the wrong side of it.
  const runs = event.type === 'snapshot' ? [[...pending, { seq, point }]] : [pending, [{ seq, point }]];
  if (runs.length === 1 && runs[0].length < POINTS_PER_ROLLUP) {
    return { state, checkpointDue, rollups: [], pending: runs[0] };
  }
  return { state, checkpointDue, rollups: runs.filter((run) => run.length > 0).map(rollUp), pending: [] };
}

function rollUp(run: Fold['pending']): Rollup {
  const extremes = packExtremes(run.map(({ point }) => point));
  return { firstSeq: run[0].seq, lastSeq: run[run.length - 1].seq, extremes };
}

/** Without the case, which never changes and is in the session's first entry. */
export function packState(state: ConsoleState): Buffer {
  return deflateRawSync(exactJson({ ...state, grid: undefined, wholeCase: undefined }));
}

export function unpackState(packed: Buffer, cases: Cases): ConsoleState {
  return { ...JSON.parse(inflateRawSync(packed).toString()), ...casesOf(cases) };
}
