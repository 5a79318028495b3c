import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { projectPath } from './cases.ts';

export function formatFixturePath(name: string): string {
  return projectPath(`test/fixtures/formats/${name}`);
}

export function formatFixture(name: string): string {
  return readFileSync(formatFixturePath(name), 'utf8');
}

/** The message of the InputError that reading throws. Any other outcome fails the test. */
export function refusalOf(read: () => unknown): string {
  try {
    read();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('the input was accepted');
}

/** Like String.replace, but it fails if there is nothing to replace. */
export function edited(text: string, from: string | RegExp, to: string): string {
  const result = text.replace(from, to);
  if (result === text) throw new Error(`the text has no ${String(from)}`);
  return result;
}

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');

export const WAYS_TO_SAVE: [string, (text: string) => Buffer][] = [
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a BOM', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE with a BOM', (text) => utf16(`\uFEFF${text}`)],
  ['UTF-16BE with a BOM', (text) => utf16(`\uFEFF${text}`).swap16()],
  ['UTF-16LE with no BOM', utf16],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR alone', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
];

const debris = fc.constantFrom(
  ...'[ ] { } ( ) \' " % %{ ; , = ... - . 0 1 -1 9 1e-30 1e30 Inf NaN if end busdc \n \r'.split(' '),
  '',
  ' ',
  '\n%{\n',
);

/** A few places in a MATLAB file, each with how much to cut there and what to put in. */
export const damages = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 1, 2, 5, 200), debris), {
  minLength: 1,
  maxLength: 3,
});

export function damaged(source: string, edits: [place: number, cut: number, insert: string][]): string {
  return edits.reduce((text, [place, cut, insert]) => {
    const at = place % text.length;
    return text.slice(0, at) + insert + text.slice(at + cut);
  }, source);
}
