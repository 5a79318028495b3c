import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { type Fold, FOLD_VERSION, foldEntry } from '../../../electron/journal/derive.ts';
import { withoutLoadings } from '../../../electron/journal/extremes.ts';
import { trendsOf } from '../../../electron/journal/trend-query.ts';
import { journalOf, read, realEntries, runSql } from './journals.ts';

/** If this fails, what is folded from stored entries has changed: raise FOLD_VERSION and add its digest. */
const DIGESTS: Record<number, string> = { 1: 'bfe2f2b4c7eae688' };
const DIGESTS_WITH_LOADINGS: Record<number, string> = { 1: '1f9d28565a3c3072' };

test('the fold of the frozen journal is the one that FOLD_VERSION stands for', () => {
  const sorted = (_: string, value: unknown) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  const digest = createHash('sha256');
  const loadingsDigest = createHash('sha256');
  let fold: Fold | undefined;
  for (const entry of realEntries()) {
    fold = foldEntry(fold, entry);
    const { grid } = fold.state;
    const rollups = fold.rollups.map((rollup) => ({ ...rollup, extremes: withoutLoadings(rollup.extremes, grid) }));
    digest.update(JSON.stringify([{ ...fold.state, grid: undefined }, fold.checkpointDue, rollups], sorted));
    for (const { extremes } of fold.rollups) loadingsDigest.update(extremes);
  }
  expect(digest.digest('hex').slice(0, 16)).toBe(DIGESTS[FOLD_VERSION]);
  expect(loadingsDigest.digest('hex').slice(0, 16)).toBe(DIGESTS_WITH_LOADINGS[FOLD_VERSION]);
});

test('what another version derived is neither shown nor reported', () => {
  const path = journalOf(realEntries());
  const shown = () => [read(path).stateAt(1), trendsOf(read(path).session(1), { fromMs: 0, toMs: Infinity }, 4)];
  const before = shown();
  runSql(path, "UPDATE checkpoints SET fold_version = 0, state = x'00'; UPDATE trend_rollups SET fold_version = 0");
  expect(shown()).toEqual(before);
  expect(read(path).verify().findings).toEqual([]);

  // One row of another version does not let the others go unchecked.
  runSql(path, `UPDATE checkpoints SET fold_version = ${FOLD_VERSION}`);
  expect(read(path).verify().findings).toMatchObject([{ kind: 'derived' }]);
});
