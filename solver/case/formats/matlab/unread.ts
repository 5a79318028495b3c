import { listSome } from '../../wording.ts';
import type { Notes } from '../notes.ts';
import type { Statement } from './statements.ts';

const MOST_LISTED = 100;
/** Names, labels and candidates for expansion: no power flow or optimum depends on them. */
const DESCRIPTIVE = /_(names?|ne)$|^(ne_branch|areas|gentype|genfuel|othergen|time_elapsed)$/;

/** What a file sets beside the tables that are read. All of it gets a warning, unless it is known to change no answer. */
export class Unread {
  /** Tables, figures and structs. */
  readonly names = new Set<string>();
  /** The line of each variable's last assignment by code. */
  readonly #computed = new Map<string, number>();

  add(statement: Statement): void {
    if (this.names.size >= MOST_LISTED) return;
    const { path, tokens, line, isNested } = statement;
    const [variable, field] = path.split('.');
    const [operator, first, ...rest] = tokens;
    const isBracketed = operator?.text === '=' && /^[[{]$/.test(first?.text);
    if (isBracketed) {
      if (rest.some(({ kind }) => kind !== 'mark')) this.names.add(field ?? variable);
    } else if (field) {
      const isLabel = !isNested && operator?.text === '=' && first?.kind === 'text';
      if (/^[=({]$/.test(operator?.text) && !isLabel) this.names.add(field);
    } else if (operator?.text === '=' && first?.text !== 'struct') {
      this.#computed.set(variable, line);
    }
  }

  /** `read` are the statements of the tables that were read. */
  note(read: Iterable<Statement>, dcOnly: boolean, notes: Notes): void {
    for (const struct of new Set([...read].map(({ path }) => path.split('.')[0]))) {
      const line = this.#computed.get(struct);
      if (line) notes.warnings.leftOut(`the MATLAB code on line ${line} that sets ${struct}, as no code is run`);
    }
    if (dcOnly && this.names.has('bus')) {
      notes.warnings.leftOut(`the AC network and every other table: ${listSome([...this.names], 12)}`);
      return;
    }
    for (const name of this.names) {
      if (DESCRIPTIVE.test(name)) notes.routine.leftOut('tables that only describe the grid or its plans', name);
      else notes.warnings.leftOut('tables of things that are not modelled', name);
    }
  }
}
