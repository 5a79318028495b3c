import { expect, test } from 'vitest';
import { z } from 'zod';
import { parseJson } from '../../../../solver/case/formats/json.ts';
import { refusalOf } from '../../../support/formats.ts';

const schema = z.strictObject({
  shape: z.discriminatedUnion('kind', [
    z.strictObject({ kind: z.literal('dot') }),
    z.strictObject({ kind: z.literal('ring'), size: z.union([z.number(), z.strictObject({ radius: z.number() })]) }),
  ]),
});

test('any kind of file may name its schema for editors', () => {
  expect(parseJson('{"$schema": "x.json", "shape": {"kind": "dot"}}', schema, 'f')).toEqual({ shape: { kind: 'dot' } });
});

test.each([
  ['{"kind": "Dot"}', 'shape.kind: must be "dot" or "ring", not "Dot"'],
  ['{}', 'shape.kind: is missing; it must be "dot" or "ring"'],
  ['{"kind": "ring", "size": {"raduis": 1}}', 'shape.size.raduis: unknown field; did you mean "radius"?'],
])('among alternatives, %s is explained by the one that it comes nearest to', (shape, message) => {
  expect(refusalOf(() => parseJson(`{\n"shape": ${shape}}`, schema, 'f'))).toBe(`f: line 2, ${message}`);
});
