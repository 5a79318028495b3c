import type { GridCase } from '../../solver/case/case.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { LIMITS } from '../../solver/case/formats/limits.ts';
import { decodeProfile } from '../../solver/case/formats/profile/decode-profile.ts';
import { headerScore } from '../../solver/case/formats/profile/header.ts';
import { parseProfile, type Warn } from '../../solver/case/formats/profile/parse-profile.ts';
import type { Profile } from '../../solver/case/profile.ts';
import { listSome, quote } from '../../solver/case/wording.ts';
import { readBytes } from './read-bytes.ts';

/** A profile saved as text. Throws an InputError. */
export function readProfileFile(path: string, grid: GridCase, warn?: Warn): Profile {
  return parseProfile(decodeProfile(readBytes(path, LIMITS.profileMegabytes), grid, path), grid, path, warn);
}

/** A profile saved as text, or the sheet of a workbook whose headings fit the case best. Throws an InputError. */
export async function readProfileOrWorkbook(path: string, grid: GridCase, warn: Warn): Promise<Profile> {
  if (!/\.xls[xm]$/i.test(path)) return readProfileFile(path, grid, warn);
  const { readWorkbook } = await import('./read-workbook.ts');
  const sheets = await readWorkbook(path);
  if (sheets.length === 0) throw new InputError(path, undefined, 'is empty');
  const scores = sheets.map(({ csv }) => headerScore(csv, grid));
  const [{ name, csv }] = sheets.splice(scores.indexOf(Math.max(...scores)), 1);
  if (sheets.length > 0)
    warn(`Left out: every sheet but ${quote(name)} (${listSome(sheets.map((each) => quote(each.name)))}).`);
  return parseProfile(csv, grid, `${path}, sheet ${quote(name)}`, warn);
}
