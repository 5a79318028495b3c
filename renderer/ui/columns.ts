import { figure, NO_VALUE } from '../format.ts';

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
}

export interface Sorting {
  title: string;
  descending: boolean;
}

const collator = new Intl.Collator('en', { numeric: true });

export function cellText<Row>(column: Column<Row>, row: Row): string {
  const value = column.value(row);
  return typeof value === 'number' ? figure(value, column.digits ?? 0, column.unit ?? '') : (value ?? NO_VALUE);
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
