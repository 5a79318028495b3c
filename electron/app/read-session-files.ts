import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { InputError } from '../../solver/formats/input-error.ts';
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

export function usesEmulator({ linkPath, emulate }: SessionFiles): boolean {
  return linkPath === undefined || emulate === true;
}

/** Reads and checks every file of a session, and starts nothing. Throws an InputError. */
export async function readSessionFiles(asked: SessionFiles): Promise<SessionInputs> {
  const casePath = absolutePath(asked.casePath);
  const [profilePath, scriptPath, linkPath] = [asked.profilePath, asked.scriptPath, asked.linkPath].map((path) =>
    path ? absolutePath(path) : undefined,
  );
  const forEmulator = profilePath ?? scriptPath;
  if (forEmulator && !usesEmulator(asked)) {
    throw new InputError(
      forEmulator,
      undefined,
      'only the emulator follows this file; leave it out or emulate the link',
    );
  }
  const { emulate, dcOnly } = asked;
  const files = { casePath, profilePath, scriptPath, linkPath, emulate, dcOnly };
  const { grid, profile, script, link, notes, warnings } = await readCaseFiles(files);
  return { files, importNotes: notes, warnings, grid, profile, script, link, emulate };
}

/** In a browser a path is typed or pasted, with no shell to take off its quotes or spell out its `~`. */
export function absolutePath(typed: string): string {
  return resolve(typed.replace(/^"(.+)"$/, '$1').replace(/^~(?=[/\\])/, homedir));
}
