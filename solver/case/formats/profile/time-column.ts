import type { Header } from './header.ts';

/** The cells that give each row's time, and what the header says of them. */
export interface TimeColumn extends Pick<Header, 'unit' | 'zone' | 'spanEdge' | 'isDayFirst'> {
  file: string;
  cells: readonly string[];
  /** Of each row's span, if any row gives one. */
  ends?: readonly string[];
  rows: readonly number[];
  readNumber: (cell: string) => number;
  warn: (note: string) => void;
}
