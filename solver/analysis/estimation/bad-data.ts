import { BOUNDS } from './plant-model.ts';
import { hasStalledConverter, keyOf, readingOf, type Scan, type Source, without } from './scan.ts';
import type { StateEstimate } from './state-estimate.ts';

/** Why the readings cannot be reconciled by leaving a few out. */
export type Conflict =
  | { kind: 'breaker' | 'resistance'; line: number }
  /** One of these is wrong, and nothing tells which. */
  | { kind: 'ambiguous'; sources: Source[] }
  | { kind: 'too-many' };

export interface BadDataResult {
  /** Without the excluded sources. After a conflict, the fit that showed it. */
  estimate: StateEstimate;
  excluded: Source[];
  conflict?: Conflict;
}

/** The keys of the sources that were bad before, and of those that alone have stopped moving, or alone have jumped. */
export interface Suspects extends Record<'bad' | 'still' | 'jumped', ReadonlySet<string>> {
  /** For each line, whether its indication is above suspicion. */
  confirmedClosed: readonly boolean[];
}

function isSuspect(source: Source, { bad, still, jumped }: Suspects): boolean {
  return [bad, still, jumped].some((keys) => keys.has(keyOf(source)));
}

/** A normalised residual above this is bad data. Chance gives one in 150,000 readings. */
export const BAD = 4.5;
/** Enough for a source that is under suspicion already. */
const BAD_AGAIN = 2.5;
/** Another source explains the residuals as well if χ² without it is within this, or this share, of the best. */
const TIE_CHI_SQUARED = 4;
const TIE_SHARE = 0.02;
/** Beyond a tenth of the sources, it is more likely the map or the case that is wrong. */
const MOST_EXCLUDED_SHARE = 0.1;
const MOST_EXCLUDED = { least: 2, most: 12 };

/**
 * The largest normalised residual test: fits, leaves the worst source out, and fits again until the rest agree.
 * Less is needed against a suspect, which also loses a tie.
 */
export function detectBadData(scan: Scan, fit: (scan: Scan) => StateEstimate, suspects: Suspects): BadDataResult {
  const excluded: Source[] = [];
  for (;;) {
    const estimate = fit(without(scan, excluded));
    const ending = (conflict?: Conflict): BadDataResult => ({ estimate, excluded, ...(conflict && { conflict }) });
    // No normalised residual can exceed the root of χ².
    const residuals = estimate.chiSquared < BAD_AGAIN ** 2 ? [] : estimate.normalisedResiduals();
    const bad = residuals
      .filter(({ source, residual }) => residual > (isSuspect(source, suspects) ? BAD_AGAIN : BAD))
      .sort((one, other) => other.residual - one.residual);
    if (bad.length === 0) {
      if (estimate.converged) return ending(beyondBounds(estimate));
      // A state that the readings leave open does not converge either, and is no conflict.
      return ending(estimate.unobservable().length > 0 ? undefined : { kind: 'too-many' });
    }

    const best = bad[0].residual ** 2;
    const tied = bad
      .filter(({ residual }) => best - residual ** 2 <= Math.max(TIE_CHI_SQUARED, TIE_SHARE * best))
      .map(({ source }) => source);
    const verdict = identifyCause(tied, estimate, suspects);
    if ('kind' in verdict) return ending(verdict);
    const allowed = Math.min(Math.max(MOST_EXCLUDED_SHARE * residuals.length, MOST_EXCLUDED.least), MOST_EXCLUDED.most);
    if (excluded.length + 1 > allowed) return ending({ kind: 'too-many' });
    excluded.push(verdict);
  }
}

/** A closed line that seems to carry less than this many deviations carries nothing. */
const IDLE_DEVIATIONS = 4;

/**
 * A breaker is wrong where the meters around it agree with each other and not with it. A meter is wrong where it alone
 * disagrees. The two leave different residuals, so the test names one or the other.
 */
function identifyCause(tied: Source[], estimate: StateEstimate, suspects: Suspects): Source | Conflict {
  const { grid, readings, entered } = estimate.scan;
  const badBefore = tied.find((source) => suspects.bad.has(keyOf(source)));
  if (badBefore) return badBefore;
  const known = tied.filter((source) => isSuspect(source, suspects) || readingOf(estimate.scan, source) === 0);
  const lines = tied.filter(({ list }) => list === 'breakers');
  const misindicated = lines.find((source) => {
    const flowMw = readings.lineMw[source.index] ?? estimate.valueOf(source);
    return !grid.lines[source.index].closed || Math.abs(flowMw) <= IDLE_DEVIATIONS * estimate.deviationOf(source);
  });
  if (misindicated) {
    // Two voltages across an idle line differ alike if it is open or if one of them is out of date.
    const outdated = tied.filter(
      (source) => source.list === 'busPu' && (suspects.still.has(keyOf(source)) || entered.has(keyOf(source))),
    );
    const isMeter =
      outdated.length === 1 &&
      !hasStalledConverter(estimate.scan, outdated[0].index) &&
      lines.every(({ index }) => suspects.confirmedClosed[index]);
    return isMeter ? outdated[0] : { kind: 'breaker', line: misindicated.index };
  }
  if (known.length === 1) return known[0];
  if (lines.length === tied.length) return { kind: 'resistance', line: lines[0].index };
  return tied.length === 1 ? tied[0] : { kind: 'ambiguous', sources: tied };
}

function beyondBounds(estimate: StateEstimate): Conflict | undefined {
  const { least, most } = BOUNDS.resistance;
  const line = estimate.scan.grid.lines.findIndex(
    (_, index) => estimate.resistanceOf(index) < least || estimate.resistanceOf(index) > most,
  );
  return line < 0 ? undefined : { kind: 'resistance', line };
}
