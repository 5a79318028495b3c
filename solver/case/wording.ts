import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 60;
const MOST_NAMED = 4;
const UNIT = /(?:[kmg](?:w2?h?|var?)|k[vam]|ma|mv|var|[mk]?ohms?|pu|pct|percent|deg|rad|hz|ms)(?:per(?:s|min|h))?$/i;
const SHORT_UNIT = /(?<=[a-z])(?:[AVWSH]|Min)$|(?<=_)[avwsh]$/;

/** A user's value as a message shows it: escaped, and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function listSome(names: readonly string[], most = 8): string {
  const rest = names.length - most;
  return names.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** Short enough for an alarm or an event. */
export function nameSome(names: readonly string[]): string {
  return listSome(names, MOST_NAMED);
}

/** An id with no letter, as imported cases have, says nothing alone: "line 3", but "A1-B4". */
export function named(kind: string, id: string): string {
  return /\p{L}/u.test(id) ? id : `${kind} ${id}`;
}

/** At the start of a sentence. The id keeps its case. */
export function namedFirst(kind: string, id: string): string {
  return named(capitalised(kind), id);
}

export function nameSomeOf(kind: string, ids: readonly string[]): string {
  return nameSome(ids.map((id) => named(kind, id)));
}

/** An imported id may say "bus" itself, as pandapower's `bus 3` and `bus_dc 3` do. */
export function busName(id: string): string {
  return /^bus(?![a-z])/i.test(id) ? id : `bus ${id}`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A clause as a sentence of its own. */
export function sentence(clause: string): string {
  return capitalised(clause) + (clause.endsWith('.') ? '' : '.');
}

/** The end of a message about an unknown name: the known one that it most resembles, or nothing. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const typed = name
    .trim()
    .toLowerCase()
    .slice(0, 2 * LONGEST_QUOTE);
  let best: string | undefined;
  let fewestEdits = Math.max(1, Math.round(typed.length / 3)) + 1;
  for (const candidate of known) {
    const folded = candidate.toLowerCase();
    const lacksItsUnit = typed.length > 3 && folded.startsWith(typed);
    const edits = Math.min(distance(typed, folded), lacksItsUnit ? 2 : Infinity);
    if (edits < fewestEdits && edits < typed.length) [best, fewestEdits] = [candidate, edits];
  }
  return best === undefined ? '' : `; did you mean ${quote(best)}?`;
}

/** Whether a figure written under the name `typed` would mean the same under `field`. */
export function keepsUnit(typed: string, field: string): boolean {
  const unit = unitOf(typed);
  // lossA and vAcMin end in no unit, where the fields are lossAPu and vAcMinPu.
  return unit === undefined || unit === unitOf(field) || (!UNIT.test(typed) && field.startsWith(typed));
}

function unitOf(field: string): string | undefined {
  const end = field.trim().slice(-LONGEST_QUOTE);
  return (UNIT.exec(end.replace(/[\W_]/g, '')) ?? SHORT_UNIT.exec(end))?.[0].toLowerCase();
}
