import { homedir } from 'node:os';
import { resolve } from 'node:path';
import type { GridCase } from '../../solver/case/case.ts';
import { InputError } from '../../solver/case/formats/input-error.ts';
import type { Profile } from '../../solver/case/profile.ts';
import { nameSome } from '../../solver/case/wording.ts';
import type { SessionFiles } from '../protocol/workspace-requests.ts';
import { readCaseFiles } from './read-case-files.ts';
import type { SessionOptions } from './session.ts';

export interface SessionInputs extends Pick<SessionOptions, 'grid' | 'profile' | 'script' | 'link' | 'emulate'> {
  /** With absolute paths. */
  files: SessionFiles;
  importNotes: string[];
  /** The notes that affect an answer, each after the name of its file. */
  warnings: string[];
}

const FOR_EMULATOR = 'only the emulator follows this file; leave it out or emulate the link';

export function usesEmulator({ linkPath, emulate }: SessionFiles): boolean {
  return linkPath === undefined || emulate === true;
}

/** Reads and checks every file of a session, and starts nothing. Throws an InputError. */
export async function readSessionFiles(asked: SessionFiles): Promise<SessionInputs> {
  const casePath = absolutePath(asked.casePath);
  const [profilePath, scriptPath, linkPath] = [asked.profilePath, asked.scriptPath, asked.linkPath].map((path) =>
    path ? absolutePath(path) : undefined,
  );
  if (scriptPath && !usesEmulator(asked)) throw new InputError(scriptPath, undefined, FOR_EMULATOR);
  const { emulate, dcOnly } = asked;
  const files = { casePath, profilePath, scriptPath, linkPath, emulate, dcOnly };
  const { grid, profile, script, link, notes, warnings } = await readCaseFiles(files);
  const onRig = profilePath && profile && !usesEmulator(asked) ? unusedOnRig(profilePath, profile, grid) : [];
  return {
    files,
    importNotes: [...onRig, ...notes],
    warnings: [...warnings, ...onRig],
    grid,
    profile,
    script,
    link,
    emulate,
  };
}

/** A rig measures its own loads and generation. Refuses a profile that gives nothing else, and notes those that it gives. */
function unusedOnRig(path: string, { columns, prices, schedules }: Profile, { loads, generators }: GridCase): string[] {
  const measured = [...loads, ...generators].map(({ id }) => id).filter((id) => columns.has(id));
  if (!prices?.size && !schedules?.size && measured.length === columns.size)
    throw new InputError(path, undefined, FOR_EMULATOR);
  return measured.length > 0 ? [`${path}: The rig measures ${nameSome(measured)}, so those columns are not used.`] : [];
}

/** In a browser a path is typed or pasted, with no shell to take off its quotes or spell out its `~`. */
export function absolutePath(typed: string): string {
  return resolve(typed.replace(/^"(.+)"$/, '$1').replace(/^~(?=[/\\])/, homedir));
}
