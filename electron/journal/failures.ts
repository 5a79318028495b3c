import { InputError } from '../../solver/case/formats/input-error.ts';

export const NOT_A_JOURNAL = 'this is not an MTDC Console journal';
export const READ_ONLY = 'the file or its folder is read-only';

const CAUSES: [RegExp, string][] = [
  [/^SQLITE_NOTADB/, NOT_A_JOURNAL],
  // SQLITE_ERROR: a table, column or index is not as its format has it.
  [/^SQLITE_(CORRUPT|ERROR)/, 'the file is damaged'],
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'the disk is full'],
  [/^SQLITE_(BUSY|LOCKED)/, 'another program has locked the file'],
  [/^(SQLITE_READONLY|EROFS)/, READ_ONLY],
  [/^(SQLITE_CANTOPEN|SQLITE_PERM|EACCES|EPERM)/, 'permission to use the file or its folder is denied'],
  [/^(SQLITE_IOERR|EIO|EFBIG)/, 'the disk reports an error; it may be full, over a quota or disconnected'],
  [/^(ENOENT|ENOTDIR)/, 'there is no such file or folder'],
  [/^EEXIST/, 'part of its path is a file, not a folder'],
  [/^EISDIR/, 'this is a folder, not a file'],
  [
    /^ERR_DLOPEN_FAILED/,
    'SQLite does not load on this system; it needs glibc 2.34 (Ubuntu 22.04, Debian 12, RHEL 9), macOS 13 or Windows 10, or later',
  ],
];

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

/** Throws an error of SQLite or the file system as one that names the file and the cause in plain words; any other as it is. */
export function explaining<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const cause = CAUSES.find(([code]) => code.test(codeOf(error)))?.[1];
    throw cause ? new InputError(path, undefined, cause) : error;
  }
}

export function damaged(path: string, place: string | undefined, detail: string): InputError {
  return new InputError(path, place, `the file is damaged (${detail}); "mtdc verify" says more`);
}
