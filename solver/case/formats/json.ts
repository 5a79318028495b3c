import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import type { z } from 'zod';
import { lineAt } from './decode-text.ts';
import { InputError } from './input-error.ts';
import { checkJsonSyntax } from './json-syntax.ts';
import { type InputFault, validate } from './validate.ts';

/** A JSON document checked against a schema. An error names the line, the element, the field and the cause. */
export function parseJson<T>(text: string, schema: z.ZodType<T>, file: string): T {
  checkJsonSyntax(text, file);
  const result = validate(withoutSchemaLink(JSON.parse(text)), schema);
  if ('data' in result) return result.data;
  const { path, place, cause } = result.problem;
  throw new InputError(file, [`line ${lineOf(text, path)}`, place].filter(Boolean).join(', '), cause);
}

/** `$schema` is for editors. */
export function withoutSchemaLink(document: unknown): unknown {
  if (typeof document !== 'object' || document === null || !('$schema' in document)) return document;
  return Object.fromEntries(Object.entries(document).filter(([field]) => field !== '$schema'));
}

/** A missing field is placed at the object that lacks it. */
function lineOf(text: string, path: InputFault['path']): number {
  const root = parseTree(text);
  for (let depth = path.length; root && depth >= 0; depth--) {
    const node = findNodeAtLocation(root, path.slice(0, depth));
    if (node) return lineAt(text, node.offset);
  }
  return 1;
}
