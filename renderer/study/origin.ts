import type { ConsoleState } from '../../electron/protocol/state.ts';
import { type StudyCase, studyCaseAt } from '../../electron/protocol/study-case.ts';
import { dateTime } from '../../electron/protocol/times.ts';
import type { GridCase } from '../../solver/case/case.ts';

/** What a study starts from. */
export interface Origin extends Partial<StudyCase> {
  /** Follows "From". */
  title: string;
  grid: GridCase;
  notes: string[];
  /** The file that holds this very grid, and may be replaced. */
  ownPath?: string;
  /** It is work that was never saved. */
  unsaved?: true;
}

/** Finer than any meter, and short enough to read in a form. */
const MEASURED_DIGITS = 6;

const AC_NOTE =
  'Nothing on the AC side is measured. Its loads, prices and the converters’ reactive set-points are those of the case file, and its generators are set as in the last AC/DC optimum.';

/** Undefined without a good reading. */
export function originAt(state: ConsoleState, what: string): Origin | undefined {
  const { goodReading, wholeCase, at } = state;
  if (!goodReading) return undefined;
  const studyCase = studyCaseAt(state, { digits: MEASURED_DIGITS });
  const title = `${what}, read at ${dateTime(at.utcMs - (at.elapsedMs - goodReading.atMs))} UTC`;
  return studyCase && { ...studyCase, title, notes: wholeCase ? [AC_NOTE] : [] };
}
