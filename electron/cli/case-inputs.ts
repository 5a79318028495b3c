import { Option } from 'commander';
import type { GridCase } from '../../solver/case/case.ts';
import type { Profile } from '../../solver/case/profile.ts';
import { type CaseFiles, readCaseFiles } from '../app/read-case-files.ts';
import { readCaseWithNotes } from '../files/read-case.ts';
import type { LinkFile } from '../link/link-file.ts';

// How every command reads its case, so that none passes over what an import changed.

export interface CaseFlags {
  dcOnly?: boolean;
}

interface FileFlags extends CaseFlags {
  profile?: string;
  link?: string;
  script?: string;
}

export function dcOnlyOption(): Option {
  return new Option('--dc-only', 'read the DC grid of a .m file alone, without its AC network and costs');
}

export function readCommandCase(casePath: string, { dcOnly }: CaseFlags): GridCase {
  const { grid, warnings } = readCaseWithNotes(casePath, { dcOnly });
  printWarnings(warnings.map((warning) => `${casePath}: ${warning}`));
  return grid;
}

/** The case with the profile, link file and fault script that the flags name. */
export function readCommandFiles(
  casePath: string,
  flags: FileFlags & { profile: string },
): Promise<CaseFiles & { profile: Profile }>;
export function readCommandFiles(
  casePath: string,
  flags: FileFlags & { link: string },
): Promise<CaseFiles & { link: LinkFile }>;
export function readCommandFiles(casePath: string, flags: FileFlags): Promise<CaseFiles>;
export async function readCommandFiles(casePath: string, flags: FileFlags): Promise<CaseFiles> {
  const { dcOnly, profile: profilePath, link: linkPath, script: scriptPath } = flags;
  const files = await readCaseFiles({ casePath, dcOnly, profilePath, linkPath, scriptPath });
  printWarnings(files.warnings);
  return files;
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`mtdc: ${warning}`);
}
