import { type GridCase, hasAcNetwork } from '../../solver/case/case.ts';
import { decodeNamesSafely, decodeText } from '../../solver/case/formats/decode-text.ts';
import type { CaseReading } from '../../solver/case/formats/imported.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { LIMITS } from '../../solver/case/formats/limits.ts';
import { importMatlab, type ReadingOptions } from '../../solver/case/formats/matlab/import-matlab.ts';
import { importPandapower } from '../../solver/case/formats/pandapower/import-pandapower.ts';
import { isPandapowerNet } from '../../solver/case/formats/pandapower/net.ts';
import { parseCase } from '../../solver/case/formats/parse-case.ts';
import { plausibilityWarnings } from '../../solver/case/plausibility.ts';
import { readBytes } from './read-bytes.ts';

export function isMatlabFile(path: string): boolean {
  return /\.m$/i.test(path);
}

/** As `readCaseAsWritten`, with a warning for what is implausible. */
export function readCaseWithNotes(path: string, options?: ReadingOptions): CaseReading {
  const { grid, notes, warnings } = readCaseAsWritten(path, options);
  const implausible = plausibilityWarnings(grid);
  return { grid, notes: [...implausible, ...notes], warnings: [...implausible, ...warnings] };
}

/** A case file, a MATLAB file or a pandapower network, with what had to be assumed or left out to read it. Throws an InputError. */
export function readCaseAsWritten(path: string, options: ReadingOptions = {}): CaseReading {
  if (isMatlabFile(path)) {
    return importMatlab(decodeText(readBytes(path, LIMITS.matlabMegabytes), path).text, path, options);
  }
  const { text, codePage } = decodeNamesSafely(readBytes(path, LIMITS.jsonMegabytes), path);
  const notes = codePage ? [`Assumed: the text is in ${codePage}, as it is not UTF-8; check names with accents.`] : [];
  const reading = isPandapowerNet(text)
    ? importPandapower(text, path)
    : { grid: parseCase(text, path), notes: [], warnings: [] };
  if (options.dcOnly && hasAcNetwork(reading.grid)) {
    throw new InputError(path, undefined, 'has an AC network, and --dc-only can leave that out of a .m file only');
  }
  return { ...reading, notes: [...reading.notes, ...notes] };
}

export function readCaseFile(path: string, options?: ReadingOptions): GridCase {
  return readCaseAsWritten(path, options).grid;
}
