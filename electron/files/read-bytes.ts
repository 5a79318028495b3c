import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { withFileErrors } from './file-error.ts';

export const MEGABYTE = 2 ** 20;

/** Reads in pieces, since a pipe or a device does not tell its size. */
export function readBytes(path: string, limitMegabytes: number): Buffer {
  const checkSize = (bytes: number): void => {
    if (bytes > limitMegabytes * MEGABYTE) {
      throw new InputError(path, undefined, `is too large: the limit for such a file is ${limitMegabytes} MB`);
    }
  };
  return withFileErrors(path, 'read', () => {
    const descriptor = openSync(path, 'r');
    try {
      checkSize(fstatSync(descriptor).size);
      const buffer = Buffer.allocUnsafe(MEGABYTE);
      const pieces: Buffer[] = [];
      for (let total = 0, count; (count = readSync(descriptor, buffer)) > 0;) {
        checkSize((total += count));
        pieces.push(Buffer.from(buffer.subarray(0, count)));
      }
      return Buffer.concat(pieces);
    } finally {
      closeSync(descriptor);
    }
  });
}
