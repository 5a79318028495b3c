import { z } from 'zod';
import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import { checkJsonSyntax } from '../json-syntax.ts';
import { formatCount, LIMITS } from '../limits.ts';
import { idSchema } from '../validate.ts';

/** Python writes these where JSON has null. */
const NOT_FINITE = /(?:NaN|-?Infinity)(?=\s*[,\]}])/g;

const dictSchema = z.record(z.string(), z.unknown());
const netSchema = z.object({ _object: dictSchema });
const numpySchema = z.object({ _module: z.literal('numpy'), _object: z.unknown() });
const frameSchema = z.object({ _class: z.literal('DataFrame'), _object: z.string() });
/** A pandas DataFrame in its "split" form. */
const splitSchema = z.object({
  columns: z.array(z.unknown()),
  index: z.array(z.unknown()),
  data: z.array(z.array(z.unknown())),
});

export function isPandapowerNet(text: string): boolean {
  return /"_class"\s*:\s*"pandapowerNet"/.test(text);
}

/** The tables and settings of a file from pandapower's `to_json`. No object that it names is ever made. */
export class Net {
  readonly #file: string;
  readonly #fields: Map<string, unknown>;
  readonly #tables = new Map<string, Table>();
  readonly settings: Row;

  constructor(source: string, file: string) {
    const text = source.replace(/^\uFEFF/, '').replace(NOT_FINITE, 'null');
    checkJsonSyntax(text, file);
    const net = netSchema.safeParse(JSON.parse(text));
    if (!net.success) throw new InputError(file, undefined, 'is not a network as pandapower 3 saves it with to_json');
    this.#file = file;
    this.#fields = new Map(Object.entries(net.data._object));
    this.settings = new Row(file, 'net', undefined, (column) => unboxed(this.#fields.get(column)));
  }

  /** All but the results. */
  tableNames(): string[] {
    const isTable = (name: string): boolean => frameSchema.safeParse(this.#fields.get(name)).success;
    return [...this.#fields.keys()].filter((name) => !/^_?res_/.test(name) && isTable(name));
  }

  /** The options that were saved for its power flow. */
  options(): { row: Row; names: string[] } {
    const saved = new Map(Object.entries(dictSchema.safeParse(this.#fields.get('user_pf_options')).data ?? {}));
    const row = new Row(this.#file, 'user_pf_options', undefined, (name) => unboxed(saved.get(name)));
    return { row, names: [...saved.keys()] };
  }

  /** None where the file has no such table. */
  rows(table: string): Row[] {
    return this.#table(table).rows;
  }

  columns(table: string): string[] {
    return this.#table(table).columns;
  }

  #table(name: string): Table {
    const table = this.#tables.get(name) ?? (this.#fields.has(name) ? this.#read(name) : { columns: [], rows: [] });
    this.#tables.set(name, table);
    return table;
  }

  #read(table: string): Table {
    const refusal = (cause: string): InputError => new InputError(this.#file, `table ${quote(table)}`, cause);
    const split = splitSchema.safeParse(parsed(frameSchema.safeParse(this.#fields.get(table)).data?._object));
    if (!split.success) throw refusal('is not a table as pandapower saves one');
    const { columns, index, data } = split.data;
    if (data.length > LIMITS.elementsOfOneKind) {
      throw refusal(`has more than the ${formatCount(LIMITS.elementsOfOneKind)} rows that are allowed`);
    }
    const isRagged = data.some((cells) => cells.length !== columns.length);
    if (isRagged || index.length !== data.length) throw refusal('its rows do not match its columns and index');
    const labels = index.map((label) => JSON.stringify(label));
    if (new Set(labels).size < labels.length) throw refusal('two rows have the same index');
    const places = new Map(
      columns.map((column, place) => [typeof column === 'string' ? column : JSON.stringify(column), place]),
    );
    const rows = data.map(
      (cells, at) => new Row(this.#file, table, labels[at], (column) => cells[places.get(column) ?? -1]),
    );
    return { columns: [...places.keys()], rows };
  }
}

interface Table {
  columns: string[];
  rows: Row[];
}

/** Outside a table, a NumPy number or boolean is saved as an object, with its value as it is or as text. */
function unboxed(value: unknown): unknown {
  const inner = numpySchema.safeParse(value).data?._object ?? value;
  return inner !== value && typeof inner === 'string' ? parsed(inner.toLowerCase()) : inner;
}

function parsed(text = ''): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One element. A cell that is empty takes the fallback, and is refused where there is none. */
export class Row {
  readonly #file: string;
  readonly #cell: (column: string) => unknown;
  readonly table: string;
  readonly index: string;
  /** As in `line_dc 3`. */
  readonly label: string;

  constructor(file: string, table: string, index: string | undefined, cell: (column: string) => unknown) {
    this.#file = file;
    this.#cell = cell;
    this.table = table;
    this.index = index ?? '';
    this.label = `${table} ${this.index}`.trim();
  }

  get inService(): boolean {
    return this.flag('in_service', true);
  }

  raw(column: string): unknown {
    return this.#cell(column) ?? undefined;
  }

  refusal(column: string, cause: string): InputError {
    return new InputError(this.#file, `${this.label}, ${column}`, cause);
  }

  optional(column: string): number | undefined {
    const value = this.raw(column);
    if (value === undefined || (typeof value === 'number' && Number.isFinite(value))) return value;
    throw this.#misfit(column, 'a number');
  }

  value(column: string, fallback?: number): number {
    const value = this.optional(column) ?? fallback;
    if (value === undefined) throw this.refusal(column, 'is missing');
    return value;
  }

  positive(column: string, fallback?: number): number {
    if (this.value(column, fallback) <= 0) throw this.#misfit(column, 'above 0');
    return this.value(column, fallback);
  }

  notNegative(column: string, fallback?: number): number {
    if (this.value(column, fallback) < 0) throw this.#misfit(column, '0 or more');
    return this.value(column, fallback);
  }

  flag(column: string, fallback: boolean): boolean {
    const value = this.raw(column) ?? fallback;
    if (typeof value === 'boolean' || value === 0 || value === 1) return Boolean(value);
    throw this.#misfit(column, 'true or false');
  }

  oneOf<Choice extends string>(column: string, choices: readonly Choice[]): Choice {
    const choice = choices.find((each) => each === this.raw(column));
    if (choice === undefined) throw this.#misfit(column, `one of ${choices.join(', ')}`);
    return choice;
  }

  /** What a column points at, among the elements of another table by their index. */
  target<Element>(column: string, table: string, elements: ReadonlyMap<string, Element>): Element {
    const element = elements.get(String(this.value(column)));
    if (element === undefined) throw this.refusal(column, `there is no ${table} ${this.value(column)}`);
    return element;
  }

  #misfit(column: string, expected: string): InputError {
    const value = this.raw(column);
    if (value === undefined) return this.refusal(column, 'is missing');
    const shown = typeof value === 'string' ? quote(value) : JSON.stringify(value).slice(0, LIMITS.idLength);
    return this.refusal(column, `must be ${expected}, but is ${shown}`);
  }
}

/** Names are free text in pandapower. One that is missing, repeated or unfit for an id gives way to table and index. */
export function namer(rows: readonly Row[]): (row: Row) => string {
  const nameOf = (row: Row): string | undefined => idSchema.safeParse(row.raw('name')).data?.trim();
  const uses = new Map<string | undefined, number>();
  for (const name of rows.flatMap((row) => [nameOf(row), row.label])) uses.set(name, (uses.get(name) ?? 0) + 1);
  return (row) => (uses.get(nameOf(row)) === 1 && nameOf(row)) || row.label;
}

export function byIndex(rows: readonly Row[]): Map<string, Row> {
  return new Map(rows.map((row) => [row.index, row]));
}

export function scaled(row: Row, column: string): number {
  return row.value(column, 0) * row.value('scaling', 1);
}

/** `max_loading_percent` as a share. pandapower's optimum has no limit where that is empty or 0. */
export function loadingLimitOf(row: Row): number | undefined {
  return row.notNegative('max_loading_percent', 0) / 100 || undefined;
}

/** Of a line or a transformer: the rating of one, derated, times their number. None where it is empty or 0. */
export function ratingOf(row: Row, column: string): number | undefined {
  const share = row.notNegative('df', 1) * (loadingLimitOf(row) ?? 1);
  return row.notNegative(column, 0) * share * row.positive('parallel', 1) || undefined;
}
