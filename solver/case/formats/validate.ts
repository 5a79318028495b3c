import { z } from 'zod';
import { didYouMean, keepsUnit, listSome, quote } from '../wording.ts';
import { formatCount, LIMITS } from './limits.ts';

/** An element's id, or a reference to one. A number is taken as text. */
export const idSchema = z
  .union([z.string().min(1).max(LIMITS.idLength), z.number()], {
    error: ({ input }) => (input === undefined ? 'is missing' : `must be text or a number, not ${show(input)}`),
  })
  .transform(String)
  .refine((id) => !/\p{Cc}/u.test(id), 'must not hold a tab, a line break or another control character');

export interface InputFault {
  path: (string | number)[];
  /** The path as a user would find it: `lines["A1-C2"].limitMw`. */
  place: string;
  cause: string;
}

/** The checked value, or the first thing wrong with it. */
export function validate<T>(value: unknown, schema: z.ZodType<T>): { data: T } | { problem: InputFault } {
  const result = schema.safeParse(value, { error: causeOf });
  if (result.success) return { data: result.data };
  const issue = mostTelling(result.error.issues);
  const path = issue.path.map((key) => (typeof key === 'symbol' ? String(key) : key));
  if (issue.code === 'unrecognized_keys') path.push(issue.keys[0]);
  return { problem: { path, place: placeOf(value, path), cause: issue.message } };
}

/** Every field that is wrong, for a form that shows each message beside its own. */
export function everyProblem(value: unknown, schema: z.ZodType): { path: PropertyKey[]; message: string }[] {
  return schema.safeParse(value, { error: causeOf }).error?.issues ?? [];
}

function mostTelling(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  // Another format version explains all else, and a misspelt field explains the missing one.
  const issue =
    issues.find(({ path, message }) => path[0] === 'format' && message !== 'is missing') ??
    issues.find(({ code }) => code === 'unrecognized_keys') ??
    issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const [nearest] = issue.errors
    .filter((branch) => branch.some(({ path, code }) => path.length > 0 || code === 'unrecognized_keys'))
    .sort((a, b) => a.length - b.length);
  if (!nearest) return issue;
  const inner = mostTelling(nearest);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
};

function causeOf(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing';
  const found = show(issue.input);
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}, not ${found}`;
    case 'invalid_value':
      return `must be ${issue.values.map(show).join(' or ')}, not ${found}`;
    case 'invalid_union': {
      if (typeof issue.discriminator !== 'string' || !Array.isArray(issue.options)) return undefined;
      const given = fieldOf(issue.input, issue.discriminator);
      const options = issue.options.map(show).join(' or ');
      return given === undefined ? `is missing; it must be ${options}` : `must be ${options}, not ${show(given)}`;
    }
    case 'too_small':
      if (issue.origin === 'array' || issue.origin === 'string') {
        return issue.minimum === 1 ? 'must not be empty' : `must have a length of at least ${issue.minimum}`;
      }
      if (issue.minimum === 0)
        return `${issue.inclusive ? 'must not be negative' : 'must be positive'}, but is ${found}`;
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, but is ${found}`;
    case 'too_big':
      if (issue.origin === 'array' || issue.origin === 'string') {
        return `is limited to ${formatCount(Number(issue.maximum))} ${issue.origin === 'array' ? 'entries' : 'characters'}`;
      }
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}, but is ${found}`;
    case 'unrecognized_keys': {
      const [typed] = issue.keys;
      const fields = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      const alike = fields.filter((field) => keepsUnit(typed, field));
      const absent = alike.filter((field) => !Object.hasOwn(issue.input ?? {}, field));
      const hint = didYouMean(typed, absent) || didYouMean(typed, alike);
      return `unknown field${hint || (fields.length > 0 ? `; the fields here are ${listSome(fields, 30)}` : '')}`;
    }
    default:
      return undefined;
  }
}

function show(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

function placeOf(document: unknown, path: InputFault['path']): string {
  let place = '';
  let value = document;
  for (const key of path) {
    value = fieldOf(value, key);
    if (typeof key === 'string') {
      place += `${place && '.'}${/^[\w$-]{1,60}$/.test(key) ? key : quote(key)}`;
    } else {
      const id = fieldOf(value, 'id');
      place += `[${(typeof id === 'string' && id) || typeof id === 'number' ? quote(String(id)) : key}]`;
    }
  }
  return place;
}

function fieldOf(value: unknown, key: string | number): unknown {
  return typeof value === 'object' && value !== null ? Reflect.get(value, key) : undefined;
}
