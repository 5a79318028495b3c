import { caseConflicts } from '../../solver/case/formats/case-conflicts.ts';
import { caseSchema } from '../../solver/case/formats/case-schema.ts';
import { everyProblem } from '../../solver/case/formats/validate.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { type Draft, elementsOf, type Item } from './edits.ts';
import { ALL_LISTS, fieldsOf, formOf, type List } from './fields.ts';

export interface FieldProblem {
  /** Absent where it concerns the grid as a whole. */
  item?: Item;
  /** The field beside which it belongs, if a form has that. */
  key?: string;
  /** Element and field, in the words of the forms. */
  place: string;
  message: string;
}

/** All that the case's validator has against a draft, one message to a field. */
export function problemsOf(grid: Draft): FieldProblem[] {
  const found = everyProblem(grid, caseSchema);
  // The validator stops at the first conflict between fields, and does not look for any while a field is wrong.
  const conflicts = found.length > 0 ? [...caseConflicts(grid)] : [];
  const byPlace = new Map<string, FieldProblem>();
  for (const { path, message } of [...found, ...conflicts]) {
    const problem = located(grid, path, message);
    if (!byPlace.has(problem.place)) byPlace.set(problem.place, problem);
  }
  return [...byPlace.values()];
}

function located(grid: Draft, path: readonly PropertyKey[], cause: string): FieldProblem {
  const list = path.length > 1 ? ALL_LISTS.find((name) => name === path[0]) : undefined;
  const item = list && { list, id: elementsOf(grid, list)[Number(path[1])].id };
  const within = path.slice(list ? 2 : 0).join('.');
  const field = fieldsOf(list).find(({ key }) => `${within}.`.startsWith(`${key}.`));
  const owner = [formOf(list).name, item?.id].filter(Boolean).join(' ');
  const place = [owner, field?.label ?? within].filter(Boolean).join(', ');
  return { item, key: field?.key, place, message: `${capitalised(inFormWords(cause, list))}.`.replace(/\?\.$/, '?') };
}

/** The validator speaks of fields as a file names them. What it quotes is the user's own text. */
function inFormWords(cause: string, list?: List): string {
  const labelOf = (name: string): string | undefined =>
    [list, ...ALL_LISTS].flatMap(fieldsOf).find(({ key }) => key === name)?.label;
  return cause
    .replace(/give it "(\w+)": true/, (whole, name: string) => (labelOf(name) ? `tick “${labelOf(name)}”` : whole))
    .replace('give it "poles": 2', 'give it two poles')
    .replaceAll('a baseKv of', 'a voltage of')
    .replace(/"[^"]*"|\b[a-z]+[A-Z]\w*/g, (name) => (labelOf(name) ? `“${labelOf(name)}”` : name));
}
