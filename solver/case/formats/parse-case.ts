import type { GridCase } from '../case.ts';
import { caseSchema } from './case-schema.ts';
import { InputError } from './input-error.ts';
import { parseJson, withoutSchemaLink } from './json.ts';
import { validate } from './validate.ts';

/**
 * A checked case with its defaults filled in, from the text of a case file or from an object of the same shape.
 * Throws an InputError, whose message starts with `file`.
 */
export function parseCase(source: string | object, file = 'case'): GridCase {
  if (typeof source === 'string') return parseJson(source.replace(/^\uFEFF/, ''), caseSchema, file);
  const result = validate(withoutSchemaLink(source), caseSchema);
  if ('data' in result) return result.data;
  throw new InputError(file, result.problem.place, result.problem.cause);
}
