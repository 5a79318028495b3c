import { listSome } from '../../wording.ts';
import type { Notes } from '../notes.ts';
import type { Statement } from './statements.ts';

const MOST_LISTED = 100;
/** Names, labels and candidates for expansion: no power flow or optimum depends on them. */
const DESCRIPTIVE = /_(names?|ne)$|^(ne_branch|areas|gentype|genfuel|othergen|time_elapsed)$/;
const RUNS_CODE = /^(eval|evalc|evalin|run|load)$/;
/** A name that stands alone calls a script. */
const SCRIPT = /^[a-z]\w*$/i;
const HARMLESS_WORD = /^(end\w*|return|else|otherwise|try|catch|break|continue|clc|clear|define_constants)$/;

/** What a file sets beside the tables that are read. All of it gets a warning, unless it is known to change no answer. */
export class Unread {
  /** Tables, figures and structs. */
  readonly names = new Set<string>();
  /** The line of each variable's last assignment by code. */
  readonly #computed = new Map<string, number>();
  /** Of the first call that can set any variable. */
  #scriptLine?: number;

  add({ path, tokens, line, isNested }: Statement): void {
    if (this.names.size >= MOST_LISTED) return;
    const [variable, field] = path.split('.');
    const [operator, first, ...rest] = tokens;
    const isAssignment = operator?.text === '=';
    if (isAssignment && /^[[{]$/.test(first?.text)) {
      if (rest.some(({ kind }) => kind !== 'mark')) this.names.add(field ?? variable);
    } else if (field) {
      const isLabel = !isNested && isAssignment && first?.kind === 'text';
      if (/^[=({]$/.test(operator?.text) && !isLabel) this.names.add(field);
    } else if (path === '[') {
      for (const { text } of tokens) this.#computed.set(text.split('.')[0], line);
    } else if (isAssignment ? first?.text !== 'struct' : field === '') {
      this.#computed.set(variable, line);
    } else if (RUNS_CODE.test(path) || (!operator && SCRIPT.test(path) && !HARMLESS_WORD.test(path))) {
      this.#scriptLine ??= line;
    }
  }

  /** `read` are the statements of the tables that were read. */
  note(read: Iterable<Statement>, dcOnly: boolean, notes: Notes): void {
    const variables = new Set([...read].map(({ path }) => path.split('.')[0]));
    for (const line of new Set([this.#scriptLine, ...[...variables].map((each) => this.#computed.get(each))])) {
      if (line) notes.warnings.leftOut('MATLAB code that may change the case, as none is run', `line ${line}`);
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
