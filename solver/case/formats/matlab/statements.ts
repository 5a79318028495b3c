import { quote } from '../../wording.ts';
import { InputError } from '../input-error.ts';
import { formatCount, LIMITS } from '../limits.ts';
import { type Token, tokensOf } from './tokens.ts';

export interface Statement {
  /** Its first word, without a struct's name such as `mpc.`. */
  name: string;
  /** Its first word in full. */
  path: string;
  /** A field of a struct within the case, such as `mpc.reserves.gen`. */
  isNested: boolean;
  line: number;
  /** What follows the name; of a statement that is not wanted, only the start. */
  tokens: Token[];
  /** The last few comments between the previous statement and its first figure. */
  comments: string[];
  /** Within an `if`, a loop or the like, so that only running the file could tell whether it counts. */
  isConditional: boolean;
}

const CLOSERS: Record<string, string | undefined> = { '[': ']', '{': '}', '(': ')' };
const TOKENS_OF_A_START = 4;
const COMMENTS_KEPT = 20;

export function* statementsOf(source: string, file: string, isWanted: (name: string) => boolean): Generator<Statement> {
  const open: Token[] = [];
  let comments: string[] = [];
  let statement: Statement | undefined;
  let tokensKept = 0;
  let openBlocks = 0;
  let line = 1;
  const refusal = (cause: string, at = line): InputError => new InputError(file, `line ${at}`, cause);
  const unclosed = (before: string): InputError =>
    refusal(`the ${open[0].text} of ${quote(statement?.name ?? '')} is not closed before ${before}`, open[0].line);

  for (const token of tokensOf(source)) {
    const { kind, text } = token;
    line = token.line;
    if (kind === 'comment') {
      const isAboveFigures = !statement?.tokens.some((earlier) => earlier.kind === 'word');
      if (isAboveFigures && comments.push(text) > COMMENTS_KEPT) comments.shift();
      continue;
    }
    if (kind === 'mark' && open.length === 0 && '\n;,'.includes(text)) {
      if (statement) {
        yield statement;
        [statement, comments] = [undefined, []];
      }
      continue;
    }

    if (!statement) {
      if (/^(if|for|while|switch|try)$/.test(text)) openBlocks++;
      if (/^end(if|for|while|switch)?$/.test(text)) openBlocks = Math.max(0, openBlocks - 1);
      const name = text.slice(text.lastIndexOf('.') + 1);
      const isNested = text.indexOf('.') < text.lastIndexOf('.');
      statement = { name, path: text, isNested, line, tokens: [], comments, isConditional: openBlocks > 0 };
      tokensKept = isWanted(name) ? Infinity : TOKENS_OF_A_START;
    } else if (statement.tokens.length < tokensKept && (text !== '\n' || statement.tokens.at(-1)?.text !== '\n')) {
      if (statement.tokens.push(token) > LIMITS.matlabTableEntries) {
        throw refusal(`a table is limited to ${formatCount(LIMITS.matlabTableEntries)} entries`);
      }
    }

    if (kind !== 'mark') continue;
    if (CLOSERS[text] && open.push(token) > LIMITS.nesting)
      throw refusal(`nesting is limited to ${LIMITS.nesting} levels`);
    if (text === '=' && open.length === 1 && open[0].text !== '(') throw unclosed(`the assignment on line ${line}`);
    if (']})'.includes(text) && CLOSERS[open.pop()?.text ?? ''] !== text) throw refusal(`this ${text} closes nothing`);
  }
  if (open.length > 0) throw unclosed(`the file ends, on line ${line}`);
  if (statement) yield statement;
}
