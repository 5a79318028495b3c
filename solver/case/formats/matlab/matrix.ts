import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import { formatCount, LIMITS } from '../limits.ts';
import type { Statement } from './statements.ts';
import type { Token } from './tokens.ts';

const NUMBER = /^[-+]?((\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?|inf)$/i;
/** Figures such as 0.618/2 stand in real files. They do no harm in a column that is not read. */
const ARITHMETIC = /^([-+]?nan|[-+]?[\d.]+(e[-+]?\d+)?[*/^][-+*/^\d.e]+)$/i;

export function numberOf({ text }: Token): number {
  return NUMBER.test(text) ? Number(text.replace(/d/i, 'e').replace(/inf/i, 'Infinity')) : NaN;
}

/** The rows of `name = [ … ]`, `name = { … }` or `name = 1`. Anything that would have to be run is refused. */
export function matrixOf({ name, line, tokens, isConditional }: Statement, file: string): Token[][] {
  const refusal = (at: number, cause: string): InputError => new InputError(file, `line ${at}, ${name}`, cause);
  const [equals, first] = tokens;
  const isBracketed = /^[[{]$/.test(first?.text) && /^[\]}]$/.test(tokens[tokens.length - 1].text);
  if (isConditional || equals?.text !== '=' || !(isBracketed || tokens.length === 2)) {
    throw refusal(line, 'is set by MATLAB code, which is never run; write it as plain numbers');
  }

  const rows: Token[][] = [[]];
  for (const token of isBracketed ? tokens.slice(2, -1) : [first]) {
    const row = rows[rows.length - 1];
    if (token.text === '\n' || token.text === ';') {
      if (row.length > 0 && rows.push([]) > LIMITS.elementsOfOneKind + 1) {
        throw refusal(token.line, `a table is limited to ${formatCount(LIMITS.elementsOfOneKind)} rows`);
      }
    } else if (token.kind === 'text' || NUMBER.test(token.text) || ARITHMETIC.test(token.text)) {
      row.push(token);
    } else if (token.text !== ',') {
      throw refusal(token.line, `${quote(token.text)} is not a number`);
    }
  }
  return rows.filter((row) => row.length > 0);
}

/** To MATLAB, `0,052` is two figures. Commas between some figures and not between others give it away. */
export function hasStrayCommas({ tokens }: Statement): boolean {
  const afterFigures = tokens.filter((_, index) => tokens[index - 1]?.kind === 'word');
  return afterFigures.some(({ text }) => text === ',') && afterFigures.some(({ kind }) => kind === 'word');
}
