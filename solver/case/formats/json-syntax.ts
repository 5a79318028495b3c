import { printParseErrorCode, visit } from 'jsonc-parser';
import { quote } from '../wording.ts';
import { InputError } from './input-error.ts';
import { formatCount, LIMITS } from './limits.ts';

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'this is not JSON; names and text need straight double quotes',
  InvalidNumberFormat: 'this is not a number',
  UnexpectedEndOfNumber: 'the number is incomplete',
  PropertyNameExpected: 'a field name is expected; is there a comma too many before it?',
  ValueExpected: 'a value is expected; is there a comma too many before it?',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more text after the end of the document',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfComment: 'JSON has no comments',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidCharacter: 'text holds a control character, such as a tab',
};

/** Refuses what JSON.parse would refuse without naming a line, and what it would take silently: a repeated field. */
export function checkJsonSyntax(text: string, file: string): void {
  const open: { fieldLines: Map<string, number>; values: number }[] = [];
  let objects = 0;
  const refuse = (line: number, column: number, cause: string): never => {
    throw new InputError(file, `line ${line + 1}, column ${column + 1}`, cause);
  };
  const enter = (_offset: number, _length: number, line: number, column: number): void => {
    if (open.push({ fieldLines: new Map(), values: 0 }) > LIMITS.nesting)
      refuse(line, column, `nesting is limited to ${LIMITS.nesting} levels`);
    if (++objects > LIMITS.jsonObjects) {
      refuse(line, column, `a file is limited to ${formatCount(LIMITS.jsonObjects)} objects and lists`);
    }
  };
  const leave = (): void => void open.pop();

  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty: (name, _offset, _length, line, column) => {
        const fields = open[open.length - 1].fieldLines;
        const first = fields.get(name);
        if (first !== undefined) refuse(line, column, `${quote(name)} is given twice, first on line ${first + 1}`);
        fields.set(name, line);
      },
      onLiteralValue: (_value, _offset, _length, line, column) => {
        if (open.length > 0 && ++open[open.length - 1].values > LIMITS.jsonEntries) {
          refuse(line, column, `a list or an object is limited to ${formatCount(LIMITS.jsonEntries)} entries`);
        }
      },
      onError: (code, offset, length, line, column) => {
        if (offset >= text.length) refuse(line, column, 'syntax error: the file ends before the document does');
        const cause = CAUSES[printParseErrorCode(code)] ?? 'a backslash in text must be doubled';
        refuse(line, column, `syntax error at ${quote(text.slice(offset, offset + length))}: ${cause}`);
      },
    },
    { disallowComments: true },
  );
}
