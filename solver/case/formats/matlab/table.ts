import { listSome } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import type { Notes } from '../notes.ts';
import { AC_LAYOUTS, type AcTableName, LAYOUTS, NAMED_COLUMNS, SOLVED_WIDTHS, type TableName } from './layouts.ts';
import { hasStrayCommas, matrixOf } from './matrix.ts';
import { Row } from './row.ts';
import type { Statement } from './statements.ts';
import type { Token } from './tokens.ts';

const DECLARATION = /^%+\s*column_names\s*%/;
/** These hold power flows where version 2 has its angle limits. */
const SOLVED_VERSION_1_BRANCH_WIDTHS = [15, 17];

export function tableOf(statement: Statement, table: TableName, file: string, notes: Notes): Row[] {
  const matrix = matrixOf(statement, file);
  if (matrix.length === 0) return [];
  const refusal = (row: Token[], cause: string): InputError => refusalOf(row, statement, file, cause);
  const layouts = LAYOUTS[table];
  const usual = new Set(layouts.flat().map(lowerCase));
  const isUsual = (name: string): boolean => usual.has(lowerCase(name));

  const declared = declaredColumnsOf(statement);
  const width = widthOf(matrix, declared ? [declared] : layouts);
  checkWidth(matrix, width, statement, file);

  const fits = (names: string[]): boolean => names.length === width;
  const described = statement.comments
    .map(namesIn)
    .findLast((names) => fits(names) && layouts.some((layout) => includesAll(names, layout)));
  const names = declared ?? described ?? layouts.find(fits);
  if (!names) {
    const widths = layouts.map(({ length }) => length).join(' or ');
    throw refusal(matrix[0], `rows have ${width} values, not ${widths}, and no %column_names% comment names them`);
  }
  if (names.slice(width).some(isUsual) || (width > names.length && hasStrayCommas(statement))) {
    throw refusal(matrix[0], `rows have ${width} values, but %column_names% names ${names.length} columns`);
  }

  if (width > names.length) {
    notes.warnings.leftOut(`in ${statement.name}, the values after the ${names.length} that %column_names% names`);
  }
  const unread = otherThan(names, [...usual, ...(NAMED_COLUMNS.read[table] ?? [])]);
  const unknown = otherThan(unread, NAMED_COLUMNS.withoutEffect[table]);
  const harmless = otherThan(unread, unknown);
  if (unknown.length > 0) notes.warnings.leftOut(columnsPhrase(statement.name, unknown));
  if (harmless.length > 0) notes.routine.leftOut(columnsPhrase(statement.name, harmless));
  return rowsOf(matrix, names, statement.name, file);
}

/** A table of MATPOWER's. */
export function acTableOf(
  statement: Statement,
  table: AcTableName,
  isVersion2: boolean,
  file: string,
  notes: Notes,
): Row[] {
  const matrix = matrixOf(statement, file);
  if (matrix.length === 0) return [];
  const { required, optional } = AC_LAYOUTS[table];
  const short = matrix.find((row) => row.length < required.length);
  if (short)
    throw refusalOf(short, statement, file, `this row has ${short.length} values, and needs ${required.length}`);
  const width = widthOf(matrix, []);
  // Each cost says how many terms it has.
  if (table !== 'gencost') checkWidth(matrix, width, statement, file);
  if (width > required.length && hasStrayCommas(statement)) {
    throw refusalOf(
      matrix[0],
      statement,
      file,
      'commas stand between some figures only; a decimal mark must be a point',
    );
  }
  const holdsResults = !isVersion2 && table === 'branch' && SOLVED_VERSION_1_BRANCH_WIDTHS.includes(width);
  const names = holdsResults || width < required.length + optional.length ? required : [...required, ...optional];
  if (width > SOLVED_WIDTHS[table]) {
    notes.warnings.leftOut(`in ${table}, the values after the ${SOLVED_WIDTHS[table]} that MATPOWER defines`);
  }
  return rowsOf(matrix, names, table, file);
}

/** A table that PowerModels reads by its `%column_names%` comment alone. */
export function namedTableOf(statement: Statement, file: string): Row[] {
  const [matrix, names = []] = [matrixOf(statement, file), declaredColumnsOf(statement)];
  checkWidth(matrix, widthOf(matrix, [names]), statement, file);
  return rowsOf(matrix, names, statement.name, file);
}

export function declaredColumnsOf({ comments }: Statement): string[] | undefined {
  const declaration = comments.findLast((comment) => DECLARATION.test(comment));
  return declaration === undefined ? undefined : namesIn(declaration.replace(DECLARATION, ''));
}

/** Those of `names` that are not `known`, in any letter case. */
export function otherThan(names: readonly string[], known: readonly string[] = []): string[] {
  const lowerCased = new Set(known.map(lowerCase));
  return names.filter((name) => !lowerCased.has(lowerCase(name)));
}

export function columnsPhrase(table: string, names: readonly string[]): string {
  return `in ${table}, the columns ${listSome(names, 12)}`;
}

/** Where a name stands twice, the first counts. */
function rowsOf(matrix: Token[][], names: readonly string[], table: string, file: string): Row[] {
  const indices = new Map(names.map((name, index) => [lowerCase(name), index] as const).reverse());
  return matrix.map((cells, index) => new Row(index + 1, cells, { file, table, indices }));
}

function refusalOf([{ line }]: Token[], { name }: Statement, file: string, cause: string): InputError {
  return new InputError(file, `line ${line}, ${name}`, cause);
}

function checkWidth(matrix: Token[][], width: number, statement: Statement, file: string): void {
  const odd = matrix.find((row) => row.length !== width);
  if (odd) throw refusalOf(odd, statement, file, `this row has ${odd.length} values, where the others have ${width}`);
}

/** The width to hold rows to, so that an error points at the damaged row: one that is expected, or the commonest. */
function widthOf(matrix: Token[][], layouts: readonly string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of matrix) counts.set(length, (counts.get(length) ?? 0) + 1);
  const widths = [...counts].sort((a, b) => b[1] - a[1]).map(([width]) => width);
  return widths.find((width) => layouts.some(({ length }) => length === width)) ?? widths[0];
}

function namesIn(comment: string): string[] {
  return comment.split(/[\s,;%#]+/).filter(Boolean);
}

function includesAll(names: string[], layout: string[]): boolean {
  const present = new Set(names.map(lowerCase));
  return layout.every((name) => present.has(lowerCase(name)));
}

function lowerCase(name: string): string {
  return name.toLowerCase();
}
