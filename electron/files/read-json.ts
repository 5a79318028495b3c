import type { z } from 'zod';
import { decodeNamesSafely } from '../../solver/case/formats/decode-text.ts';
import { parseJson } from '../../solver/case/formats/json.ts';
import { LIMITS } from '../../solver/case/formats/limits.ts';
import { readBytes } from './read-bytes.ts';

/** Throws an InputError. An issue that a refinement adds with a `path` is reported at that path's line. */
export function readJsonFile<T>(path: string, schema: z.ZodType<T>): T {
  return parseJson(decodeNamesSafely(readBytes(path, LIMITS.jsonMegabytes), path).text, schema, path);
}
