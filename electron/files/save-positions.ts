import type { Position } from '../../solver/case/case.ts';
import { decodeText, unicodeEncodingOf } from '../../solver/case/formats/decode-text.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { LIMITS } from '../../solver/case/formats/limits.ts';
import { parseCase } from '../../solver/case/formats/parse-case.ts';
import { withPositions } from '../../solver/case/formats/with-positions.ts';
import { readBytes } from './read-bytes.ts';
import { isMatlabFile } from './read-case.ts';
import { writeFileAtomically } from './write-file.ts';

/** Writes the places of these buses into a case file. Its layout, encoding and other content stay as they are. */
export function savePositions(casePath: string, positions: readonly { busId: string; position: Position }[]): void {
  if (isMatlabFile(casePath)) {
    throw new InputError(casePath, undefined, 'cannot hold positions; turn it into a case file with "mtdc import"');
  }
  const bytes = readBytes(casePath, LIMITS.jsonMegabytes);
  const { buses } = parseCase(decodeText(bytes, casePath).text, casePath);
  const byId = new Map(positions.map(({ busId, position }) => [busId, position]));
  const inOrder = buses.map(({ id }) => byId.get(id));
  const edited = editJson(bytes, (text) => withPositions(text, inOrder));
  // A file that no longer reads must not replace one that does.
  parseCase(decodeText(edited, casePath).text, casePath);
  writeFileAtomically(casePath, edited);
}

/** JSON's punctuation is ASCII, so Latin-1 carries UTF-8 and any code page through an edit byte for byte. */
function editJson(bytes: Buffer, edit: (text: string) => string): Buffer {
  const encoding = unicodeEncodingOf(bytes);
  const swapped = (buffer: Buffer): Buffer => (encoding === 'utf-16be' ? Buffer.from(buffer).swap16() : buffer);
  const units = encoding === 'utf-8' ? 'latin1' : 'utf16le';
  const text = swapped(bytes).toString(units);
  const afterMark = text.indexOf('{');
  return swapped(Buffer.from(text.slice(0, afterMark) + edit(text.slice(afterMark)), units));
}
