import { PER_HOUR, significant } from '../../solver/case/units.ts';
import { figure, moneyFigure, NO_VALUE, shownUnit, toShown } from '../format.ts';

export type CellValue = string | number | null | undefined;

export interface Column<Row> {
  title: string;
  /** That of `value`. The table shows both in the grid's own units. */
  unit?: string;
  /** What it sorts by and, without a slot named after its title, shows. */
  value(row: Row): CellValue;
  /** Makes it a column of figures. */
  digits?: number;
  /** Marks a cell, with a sign as well as a colour. */
  abnormal?(row: Row): boolean;
  /** A value from the plant, which can go stale. */
  measured?: boolean;
  tight?: boolean;
  /** Its heading in a file, where a slot shows more than `value`; false leaves it out. */
  savedAs?: string | false;
}

export interface Sorting {
  title: string;
  descending: boolean;
}

const collator = new Intl.Collator('en', { numeric: true });

export function cellText<Row>(column: Column<Row>, row: Row): string {
  const value = column.value(row);
  if (typeof value === 'number' && column.unit === PER_HOUR) return moneyFigure(value);
  return typeof value === 'number' ? figure(value, column.digits ?? 0, column.unit ?? '') : (value ?? NO_VALUE);
}

/** Far more than any meter gives, and few enough that the largest table fits in one request. */
const SAVED_DIGITS = 8;

/** Headings and values for a file: in the units on show, with figures as numbers. */
export function savedCells<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): (string | number | null)[][] {
  const cell = (column: Column<Row>, row: Row): string | number | null => {
    const value = column.value(row) ?? null;
    if (typeof value !== 'number') return value;
    if (!Number.isFinite(value)) return null;
    const shown = toShown(value, column.unit ?? '');
    return Number.isInteger(shown) ? shown : significant(shown, SAVED_DIGITS);
  };
  const saved = columns.filter(({ savedAs }) => savedAs !== false);
  return [
    saved.map(({ title, unit, savedAs }) => savedAs || (unit ? `${title} ${shownUnit(unit)}` : title)),
    ...rows.map((row) => saved.map((column) => cell(column, row))),
  ];
}

/** B2 comes before B10, and what has no value comes last either way. */
export function sortedBy<Row>(rows: readonly Row[], column: Column<Row>, descending: boolean): Row[] {
  const missing = (value: CellValue): number => Number(value === null || value === undefined || value === '');
  return rows.toSorted((first, second) => {
    const [a, b] = [column.value(first), column.value(second)];
    if (missing(a) || missing(b)) return missing(a) - missing(b);
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
    return descending ? -order : order;
  });
}

export function includesText(text: string, search: string): boolean {
  return text.toLowerCase().includes(search.trim().toLowerCase());
}

/** The rows that hold the text in one of their columns of words. */
export function matching<Row>(rows: readonly Row[], columns: readonly Column<Row>[], search: string): readonly Row[] {
  if (!search.trim()) return rows;
  const worded = columns.filter(({ digits }) => digits === undefined);
  return rows.filter((row) => worded.some((column) => includesText(cellText(column, row), search)));
}
