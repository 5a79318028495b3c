import type { DcLayer } from '../../solver/case/forms.ts';
import { readJsonFile } from '../files/read-json.ts';
import { linkProblems } from './map/rules.ts';
import { type LinkFile, linkFileSchema, type SignalEntry } from './map/schema.ts';

export { type LinkFile, linkFileSchema };

/** Throws an InputError unless the file is a whole, consistent map of this grid. */
export function readLinkFile(path: string, grid: DcLayer): LinkFile {
  const fitsTheGrid = linkFileSchema.superRefine(
    (link, context) => {
      const [problem] = linkProblems(link, grid);
      if (problem) context.addIssue({ code: 'custom', ...problem });
    },
    { when: ({ issues }) => issues.length === 0 },
  );
  return readJsonFile(path, fitsTheGrid);
}

/** The lines whose breakers this link can command. */
export function operableLineIds({ endpoints }: LinkFile): Set<string> {
  const signals = endpoints.flatMap((endpoint): SignalEntry[] => endpoint.signals);
  return new Set(signals.flatMap(({ kind, element }) => (kind === 'open-command' && element ? [element] : [])));
}

/** JSON with one signal a line, so that it reads and edits like a table. */
export function linkText(link: LinkFile): string {
  // A line break inside a string is escaped, so these patterns meet only the layout.
  const innermost = /\{\n {8,}((?:.*,\n {8,})*.*[^[{,])\n {6,}\}/g;
  const oneLine = (_: string, fields: string): string => `{ ${fields.replaceAll(/\n +/g, ' ')} }`;
  return `${JSON.stringify(link, null, 2).replaceAll(innermost, oneLine)}\n`;
}
