import {
  accessSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { withFileErrors } from './file-error.ts';

/** Whatever happens, the file holds either its old content or all of the new. Links and permissions are kept. */
export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  withFileErrors(path, 'written', () => {
    const old = existsSync(path) ? statSync(path) : undefined;
    if (old && !old.isFile()) return writeFileSync(path, content);
    if (old) accessSync(path, constants.W_OK);

    replaceFile(old ? realpathSync(path) : path, (descriptor) => {
      if (old) fchmodSync(descriptor, old.mode);
      writeFileSync(descriptor, content);
    });
  });
}

/** Before a file is replaced by other content: copies it to a name that is free, and gives that name. */
export function keepCopyIfDifferent(path: string, content: string): string | undefined {
  return withFileErrors(path, 'written', () => {
    const old = existsSync(path) ? statSync(path) : undefined;
    if (!old?.isFile() || old.size === 0) return undefined;
    if (old.size === Buffer.byteLength(content) && readFileSync(path, 'utf8') === content) return undefined;
    accessSync(path, constants.W_OK);
    let copy = `${path}.bak`;
    for (let number = 2; existsSync(copy); number++) copy = `${path}.${number}.bak`;
    copyFileSync(path, copy, constants.COPYFILE_EXCL);
    return copy;
  });
}

export function draftPath(path: string): string {
  return `${path}.${process.pid}.tmp`;
}

/** `fill` writes a draft beside the target, which takes the target's place only once it is whole and on disk. */
export function replaceFile(target: string, fill: (descriptor: number, draft: string) => void): void {
  const draft = draftPath(target);
  const descriptor = openSync(draft, 'w');
  try {
    try {
      fill(descriptor, draft);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
