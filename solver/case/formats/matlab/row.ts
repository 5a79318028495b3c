import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import { numberOf } from './matrix.ts';
import type { Token } from './tokens.ts';

export interface Columns {
  file: string;
  table: string;
  /** By the column's name in lower case. */
  indices: ReadonlyMap<string, number>;
}

/** Beyond this, a figure is a mistake or stands for "no limit". */
const LARGEST = 1e9;
/** Dividing by the square of less than this could overflow. */
const SMALLEST = 1e-50;

/** One row of a table. Each reading either gives a usable number or throws an error that names line and column. */
export class Row {
  /** Counted from 1, as both tools number their elements. */
  readonly number: number;
  readonly #cells: readonly Token[];
  readonly #columns: Columns;

  constructor(number: number, cells: readonly Token[], columns: Columns) {
    this.number = number;
    this.#cells = cells;
    this.#columns = columns;
  }

  get line(): number {
    return this.#cells[0].line;
  }

  has(column: string): boolean {
    return this.#cell(column) !== undefined;
  }

  /** An upper or lower limit; undefined where the file sets none. */
  limit(column: string): number | undefined {
    const cell = this.#cell(column);
    return !cell || Math.abs(numberOf(cell)) > LARGEST ? undefined : this.value(column);
  }

  value(column: string, ifAbsent?: number): number {
    const cell = this.#cell(column);
    if (!cell && ifAbsent !== undefined) return ifAbsent;
    if (!cell) throw this.refusal(column, 'the table has no such column');
    const value = numberOf(cell);
    if (Number.isNaN(value)) throw this.refusal(column, `${quote(cell.text)} is not a plain number`);
    if (Math.abs(value) > LARGEST) throw this.refusal(column, `${quote(cell.text)} is too large`);
    return value;
  }

  positive(column: string, ifAbsent?: number): number {
    const value = this.#where(column, ifAbsent, 'be positive', (each) => each > 0);
    if (value < SMALLEST) throw this.refusal(column, `${value} is too small`);
    return value;
  }

  notNegative(column: string, ifAbsent?: number): number {
    return this.#where(column, ifAbsent, 'not be negative', (value) => value >= 0);
  }

  oneOf(column: string, values: readonly number[], ifAbsent?: number): number {
    return this.#where(column, ifAbsent, `be ${values.join(' or ')}`, (value) => values.includes(value));
  }

  flag(column: string, ifAbsent: boolean): boolean {
    return this.oneOf(column, [0, 1], Number(ifAbsent)) === 1;
  }

  busId(column: string): string {
    return String(this.#where(column, undefined, 'be a whole number', Number.isInteger));
  }

  /** The `count` figures that follow a column. */
  valuesAfter(column: string, count: number): number[] {
    const cells = this.#cells.slice(this.#index(column) + 1);
    if (cells.length < count) throw this.refusal(column, `${count} values must follow, but only ${cells.length} do`);
    return cells.slice(0, count).map((cell) => {
      const value = numberOf(cell);
      if (!Number.isFinite(value)) throw this.refusal(column, `${quote(cell.text)}, after it, is not a plain number`);
      return value;
    });
  }

  checkOrder(lowColumn: string, highColumn: string): void {
    const [low = -Infinity, high = Infinity] = [this.limit(lowColumn), this.limit(highColumn)];
    if (low > high) throw this.refusal(lowColumn, `${low} is above ${highColumn}, which is ${high}`);
  }

  refusal(column: string, cause: string): InputError {
    const { file, table } = this.#columns;
    const place = column === table ? table : `${table} row ${this.number}, ${column}`;
    return new InputError(file, `line ${this.#cell(column)?.line ?? this.line}, ${place}`, cause);
  }

  #cell(column: string): Token | undefined {
    return this.#cells[this.#index(column)];
  }

  #index(column: string): number {
    return this.#columns.indices.get(column.toLowerCase()) ?? -1;
  }

  #where(column: string, ifAbsent: number | undefined, wanted: string, accepts: (value: number) => boolean): number {
    const value = this.value(column, ifAbsent);
    if (!accepts(value)) throw this.refusal(column, `must ${wanted}, but is ${value}`);
    return value;
  }
}
