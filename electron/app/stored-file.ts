import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../solver/case/formats/input-error.ts';
import { withFileErrors } from '../files/file-error.ts';
import { readJsonFile } from '../files/read-json.ts';
import { writeFileAtomically } from '../files/write-file.ts';

const FORMAT = 1;

export type Warn = (sentence: string) => void;

/**
 * A small JSON file of the user's data folder: `{ "format": 1, <key>: … }`. One that cannot be read, because it is
 * damaged or from a newer version, is reported and never overwritten.
 */
export class StoredFile<Value> {
  readonly #path: string;
  readonly #key: string;
  readonly #warn: Warn;
  readonly #schema: z.ZodType<Record<string, unknown>>;

  constructor(path: string, key: string, schema: z.ZodType<Value>, warn: Warn) {
    this.#path = path;
    this.#key = key;
    this.#warn = warn;
    const format = z.literal(FORMAT, `must be ${FORMAT}; a newer version may have written this file`);
    this.#schema = z.strictObject({ format, [key]: schema });
  }

  read(): Value | undefined {
    const stored = this.#load();
    if (!(stored instanceof InputError)) return stored;
    this.#warn(`${stored.message}. The console goes on without the ${this.#key} in this file, and keeps the file.`);
    return undefined;
  }

  /** Starts from the file as it is now, since another console may share it. Throws an InputError. */
  update(change: (stored: Value | undefined) => Value): void {
    const stored = this.#load();
    withFileErrors(this.#path, 'written', () => {
      mkdirSync(dirname(this.#path), { recursive: true });
      if (stored instanceof InputError) this.#setAside();
    });
    const value = change(stored instanceof InputError ? undefined : stored);
    writeFileAtomically(this.#path, `${JSON.stringify({ format: FORMAT, [this.#key]: value }, null, 2)}\n`);
  }

  #load(): Value | InputError | undefined {
    if (!existsSync(this.#path)) return undefined;
    try {
      return readJsonFile(this.#path, this.#schema)[this.#key] as Value;
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  #setAside(): void {
    const keptPath = `${this.#path}.unreadable-${Date.now()}`;
    renameSync(this.#path, keptPath);
    this.#warn(`${this.#path} could not be read, and is kept as ${keptPath}.`);
  }
}
