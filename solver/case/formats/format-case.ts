import type { GridCase } from '../case.ts';

/** The text of a case file, with one element on each line. */
export function formatCase(grid: GridCase): string {
  const fields = Object.entries(grid)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]: [string, unknown]) => {
      const isList = Array.isArray(value) && value.length > 0;
      const text = isList ? `[\n${value.map((element) => `    ${oneLine(element)}`).join(',\n')}\n  ]` : oneLine(value);
      return `  "${name}": ${text}`;
    });
  return `{\n${fields.join(',\n')}\n}\n`;
}

function oneLine(value: unknown): string {
  return JSON.stringify(value, null, 1).replace(/,\n */g, ', ').replace(/\n */g, '');
}
