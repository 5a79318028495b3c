// The tables that PowerModels and PowerModelsACDC add to MATPOWER's AC network. Each names its own columns.
import { InputError } from '../input-error.ts';
import type { Notes } from '../notes.ts';
import type { Row } from './row.ts';
import type { Statement } from './statements.ts';
import { columnsPhrase, declaredColumnsOf, namedTableOf, otherThan } from './table.ts';

export const CURRENT_RATING = 'c_rating_a';
/** PowerModels appends every table with such a name to `branch`, row by row. */
const BRANCH_EXTENSION = /^branch_/;
const CURRENT_RATINGS = [CURRENT_RATING, 'c_rating_b', 'c_rating_c'];

export const SERIES_DEVICES = ['pst', 'sssc'] as const;
export type SeriesDevice = (typeof SERIES_DEVICES)[number];

export interface Extensions extends Record<SeriesDevice, Row[]> {
  /** One for each row of `branch`, or none. */
  currentRatings: Row[];
}

export function mayExtendAcNetwork(name: string): boolean {
  return BRANCH_EXTENSION.test(name) || SERIES_DEVICES.some((device) => device === name);
}

/** Which extension a statement is, if it names the columns that are needed to read it. */
export function extensionIn(statement: Statement): keyof Extensions | undefined {
  const { name, isNested } = statement;
  if (isNested || !mayExtendAcNetwork(name)) return undefined;
  const device = SERIES_DEVICES.find((each) => each === name);
  const needed = device ? ['f_bus', 't_bus', `${device}_r`, `${device}_x`] : [CURRENT_RATING];
  return otherThan(needed, declaredColumnsOf(statement)).length === 0 ? (device ?? 'currentRatings') : undefined;
}

export function readExtensions(
  statements: ReadonlyMap<string, Statement>,
  branchCount: number,
  file: string,
  notes: Notes,
): Extensions {
  const rowsOf = (key: keyof Extensions): Row[] => {
    const statement = statements.get(key);
    return statement ? namedTableOf(statement, file) : [];
  };
  const [ratings, currentRatings] = [statements.get('currentRatings'), rowsOf('currentRatings')];
  if (ratings && currentRatings.length > 0) {
    if (currentRatings.length !== branchCount) {
      const cause = `needs one row for each of the ${branchCount} branches, but has ${currentRatings.length}`;
      throw new InputError(file, `line ${ratings.line}, ${ratings.name}`, cause);
    }
    const unknown = otherThan(declaredColumnsOf(ratings) ?? [], CURRENT_RATINGS);
    if (unknown.length > 0) notes.warnings.leftOut(columnsPhrase(ratings.name, unknown));
  }
  return { currentRatings, pst: rowsOf('pst'), sssc: rowsOf('sssc') };
}
