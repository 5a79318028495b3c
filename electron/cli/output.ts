export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document, null, 2)}\n`);
}

/** A result, to print or to save. */
export interface Table {
  /** Ends the name of its file. */
  name: string;
  /** Scripts rely on these names in a saved file. */
  header: readonly string[];
  /** What is printed in place of some of them. */
  titles?: Readonly<Record<string, string>>;
  /** The columns that are not printed. */
  savedOnly?: readonly string[];
  rows: readonly (readonly string[])[];
}

const FIGURE = /^[-+−]?\d[\d.,]*(e[-+]?\d+)? ?%?$|^-?$/;

export function holdsFigures(rows: Table['rows'], column: number): boolean {
  return rows.every((row) => FIGURE.test(row[column]));
}

export function tableText({ header, titles = {}, savedOnly = [], rows }: Table): string {
  const printed = (cells: readonly string[]): string[] =>
    cells.filter((_, column) => !savedOnly.includes(header[column]));
  return formatTable(
    printed(header).map((name) => titles[name] ?? name),
    rows.map(printed),
  );
}

/** Columns of figures are aligned right, the others left. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((title, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), title.length),
  );
  const numeric = header.map((_, column) => holdsFigures(rows, column));
  return [header, ...rows]
    .map((row) =>
      row
        .map((cell, column) => (numeric[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
