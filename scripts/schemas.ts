// Writes resources/schemas/*.schema.json from the validators: npm run schemas
import { writeFileSync } from 'node:fs';
import { z } from 'zod';
import { faultScriptSchema } from '../electron/emulator/script.ts';
import { linkFileSchema } from '../electron/link/link-file.ts';
import { caseSchema } from '../solver/case/formats/case-schema.ts';

export const SCHEMA_FILES = [
  schemaFile('case', 'MTDC Console case', caseSchema),
  schemaFile('link', 'MTDC Console link', linkFileSchema),
  schemaFile('script', 'MTDC Console fault script', faultScriptSchema),
];

function schemaFile(name: string, title: string, validator: z.ZodType): { name: string; url: URL; text: string } {
  // Draft 7 is the one that every editor knows.
  const { $schema, properties, ...rest } = z.toJSONSchema(validator, { io: 'input', target: 'draft-7' });
  const link = { type: 'string', description: 'Where editors find this schema.' };
  const schema = { $schema, title, ...rest, properties: { $schema: link, ...properties } };
  const url = new URL(`../resources/schemas/${name}.schema.json`, import.meta.url);
  return { name, url, text: `${JSON.stringify(schema, null, 2)}\n` };
}

if (process.argv[1] === import.meta.filename) {
  for (const { url, text } of SCHEMA_FILES) writeFileSync(url, text);
}
