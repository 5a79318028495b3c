import { Option } from 'commander';
import { accessSync, constants, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { NO_FIGURE } from '../../solver/case/units.ts';
import { withFileErrors } from '../files/file-error.ts';
import { writeFileAtomically } from '../files/write-file.ts';
import { type Cell, csvFile } from '../journal/export/csv.ts';
import { holdsFigures, type Table } from './output.ts';

export interface CsvFlag {
  csv?: string;
}

export function csvOption(): Option {
  return new Option('--csv <folder>', 'also save each table there, as a CSV file');
}

/** For a command to call before its work, so that a folder that cannot be written does not cost a long run. */
export function tableSaver(command: string, { csv: folder }: CsvFlag): (tables: readonly Table[]) => void {
  if (folder === undefined) return () => undefined;
  withFileErrors(folder, 'written', () => {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  });
  return (tables) => {
    for (const table of tables) {
      const path = join(folder, `${command}-${table.name}.csv`);
      writeFileAtomically(path, csvFile(cellsOf(table)));
      console.error(`Saved ${path}`);
    }
  };
}

/** Figures become plain numbers, with any % moved to the heading. The first column names the row, and stays text. */
function cellsOf({ header, rows }: Table): Cell[][] {
  const figures = header.map((_, column) => column > 0 && holdsFigures(rows, column));
  const isPercent = (column: number): boolean => figures[column] && rows.some((row) => row[column].endsWith('%'));
  const cellOf = (text: string, column: number): Cell => {
    if (column > 0 && (text === NO_FIGURE || text === '')) return null;
    const figure = figures[column] ? Number(text.replace(/[,%]/g, '')) : NaN;
    return Number.isFinite(figure) ? figure : text;
  };
  return [
    header.map((title, column) => (isPercent(column) ? `${title} %` : title)),
    ...rows.map((row) => row.map(cellOf)),
  ];
}
