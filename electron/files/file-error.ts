import { getSystemErrorMap } from 'node:util';
import { InputError } from '../../solver/case/formats/input-error.ts';

/** Runs a file operation, and turns the system's refusal into a message for the user. */
export function withFileErrors<T>(path: string, verb: 'read' | 'written', operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { errno, code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    const missing = verb === 'read' ? 'there is no such file' : 'its folder does not exist';
    const known: Record<string, string> = { ENOENT: missing, EISDIR: 'it is a folder, not a file' };
    const cause = known[code] ?? getSystemErrorMap().get(errno ?? 0)?.[1] ?? code;
    throw new InputError(path, undefined, `cannot be ${verb}: ${cause}`);
  }
}
