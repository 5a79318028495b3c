import { InputError } from './input-error.ts';

export type UnicodeEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

const PEEK_BYTES = 512;
const OTHER_FILES: [start: string, what: string][] = [
  ['PK\x03\x04', 'a workbook or a ZIP archive'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
  ['MATLAB 5.0', 'a MATLAB data file'],
  ['MATLAB 7.3', 'a MATLAB data file'],
  ['\x1f\x8b', 'a gzip archive'],
  ['SQLite format 3', 'an SQLite database'],
  ['\xff\xfe\0\0', 'in UTF-32'],
  ['\0\0\xfe\xff', 'in UTF-32'],
];

/** By the byte-order mark; without one, UTF-16 shows in the zero bytes of its ASCII characters. */
export function unicodeEncodingOf(bytes: Uint8Array): UnicodeEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, PEEK_BYTES);
  const zerosAt = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return 'utf-16le';
  return zerosAt(0) > head.length / 4 ? 'utf-16be' : 'utf-8';
}

export interface DecodedText {
  text: string;
  /** Set when the bytes are not Unicode, so that this code page was taken for them. */
  codePage?: string;
}

/** The text of a file, without its byte-order mark. */
export function decodeText(bytes: Uint8Array, file: string, codePage = 'windows-1252'): DecodedText {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  const other = OTHER_FILES.find(([signature]) => start.startsWith(signature));
  if (other) throw new InputError(file, undefined, `is ${other[1]}; save it as UTF-8 text`);

  const encoding = unicodeEncodingOf(bytes);
  const unicode = decodeStrictly(bytes, encoding);
  if (unicode === undefined && encoding !== 'utf-8') {
    throw new InputError(file, undefined, 'is damaged: it starts as UTF-16 text but does not go on as such');
  }
  const text =
    unicode ?? new TextDecoder(codePage).decode(start.startsWith('\xef\xbb\xbf') ? bytes.subarray(3) : bytes);
  const zero = text.indexOf('\0');
  if (zero >= 0)
    throw new InputError(file, `line ${lineAt(text, zero)}`, 'holds a zero byte: it is damaged, or not text');
  if (text.trim() === '') throw new InputError(file, undefined, 'is empty');
  return unicode === undefined ? { text, codePage } : { text };
}

/** Read as Windows-1252, other scripts give runs of accents, and UTF-8 gives Â or Ã before a symbol. */
const NOT_WESTERN = /\P{ASCII}{3}|[^\p{ASCII}À-ÿŒœŠšŽž\u00a0–—‘’“”„…€°±µ²§©·]|[ÂÃ]\P{ASCII}/u;

/** For a file whose names are kept and shown, and which has nothing to check a guess at its code page against. */
export function decodeNamesSafely(bytes: Uint8Array, file: string): DecodedText {
  const decoded = decodeText(bytes, file);
  const doubt = decoded.codePage ? decoded.text.search(NOT_WESTERN) : -1;
  if (doubt < 0) return decoded;
  const cause = 'the text here is neither Unicode nor Western European; save the file as UTF-8';
  throw new InputError(file, `line ${lineAt(decoded.text, doubt)}`, cause);
}

function decodeStrictly(bytes: Uint8Array, encoding: UnicodeEncoding): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, '');
  } catch {
    return undefined;
  }
}

/** The line number of a character, counted from 1, whichever way lines end. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) {
    if (text[index] === '\n' || (text[index] === '\r' && text[index + 1] !== '\n')) line++;
  }
  return line;
}
