import { decodeNamesSafely, decodeText } from '../../solver/formats/decode-text.ts';
import { InputError } from '../../solver/formats/input-error.ts';
import { LIMITS } from '../../solver/formats/limits.ts';
import { importMatlab, type CaseReading, type ReadingOptions } from '../../solver/formats/matlab/import-matlab.ts';
import { parseCase } from '../../solver/formats/parse-case.ts';
import { hasAcNetwork } from '../../solver/grid/ac-case.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import { readBytes } from './read-bytes.ts';

export function isMatlabFile(path: string): boolean {
  return /\.m$/i.test(path);
}

/** A case file or a MATLAB file, with what had to be assumed or left out to read it. Throws an InputError. */
export function readCaseWithNotes(path: string, options: ReadingOptions = {}): CaseReading {
  if (isMatlabFile(path)) {
    return importMatlab(decodeText(readBytes(path, LIMITS.matlabMegabytes), path).text, path, options);
  }
  const { text, codePage } = decodeNamesSafely(readBytes(path, LIMITS.jsonMegabytes), path);
  const notes = codePage ? [`Assumed: the text is in ${codePage}, as it is not UTF-8; check names with accents.`] : [];
  const grid = parseCase(text, path);
  if (options.dcOnly && hasAcNetwork(grid)) {
    throw new InputError(path, undefined, 'has an AC network, and --dc-only can leave that out of a .m file only');
  }
  return { grid, notes, warnings: [] };
}

export function readCaseFile(path: string, options?: ReadingOptions): GridCase {
  return readCaseWithNotes(path, options).grid;
}
