import type { GridCase } from '../../solver/case/case.ts';
import type { CaseReading } from '../../solver/case/formats/imported.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import type { Profile } from '../../solver/case/profile.ts';
import { dcLayerOf } from '../../solver/model/dc-layer.ts';
import { type FaultScript, readScriptFile } from '../emulator/script.ts';
import { isMatlabFile, readCaseWithNotes } from '../files/read-case.ts';
import { readProfileOrWorkbook } from '../files/read-profile.ts';
import { type LinkFile, readLinkFile } from '../link/link-file.ts';
import type { SessionFiles } from '../protocol/workspace-requests.ts';

export interface CaseFiles {
  grid: GridCase;
  profile?: Profile;
  /** This and the script name the elements of the case's DC layer. */
  link?: LinkFile;
  script?: FaultScript;
  /** All that was assumed or left out. */
  notes: string[];
  /** The notes that affect an answer, each after the name of its file. */
  warnings: string[];
}

/** A case and the files that refer to it. Those made for a `.m` file's DC grid alone get that. Throws an InputError. */
export async function readCaseFiles(paths: SessionFiles): Promise<CaseFiles> {
  const { casePath, dcOnly, profilePath, linkPath, scriptPath } = paths;
  try {
    return await withItsFiles(readCaseWithNotes(casePath, { dcOnly }), paths);
  } catch (mismatch) {
    const mayBeForDcGrid = !dcOnly && isMatlabFile(casePath) && (profilePath ?? linkPath ?? scriptPath) !== undefined;
    if (!(mismatch instanceof InputError) || !mayBeForDcGrid) throw mismatch;
    const note = `Assumed: --dc-only, as these files fit the DC grid alone. With the whole case: ${mismatch.message}`;
    try {
      const { grid, notes, warnings } = readCaseWithNotes(casePath, { dcOnly: true });
      return await withItsFiles({ grid, notes: [note, ...notes], warnings: [note, ...warnings] }, paths);
    } catch (error) {
      throw error instanceof InputError ? mismatch : error;
    }
  }
}

async function withItsFiles({ grid, notes, warnings }: CaseReading, paths: SessionFiles): Promise<CaseFiles> {
  const { casePath, profilePath, linkPath, scriptPath } = paths;
  const ofProfile: string[] = [];
  const warn = (note: string): void => void ofProfile.push(`${profilePath}: ${note}`);
  return {
    grid,
    profile: profilePath === undefined ? undefined : await readProfileOrWorkbook(profilePath, grid, warn),
    link: linkPath === undefined ? undefined : readLinkFile(linkPath, dcLayerOf(grid)),
    script: scriptPath === undefined ? undefined : readScriptFile(scriptPath, dcLayerOf(grid)),
    notes: [...ofProfile, ...notes],
    warnings: [...warnings.map((warning) => `${casePath}: ${warning}`), ...ofProfile],
  };
}
