import { listSome } from '../wording.ts';

/** A remark that holds for many elements is made once, with their ids. */
class Remarks {
  readonly #idsByRemark = new Map<string, string[]>();

  assumed(what: string, ...ids: string[]): void {
    this.#add(`Assumed: ${what}`, ids);
  }

  leftOut(what: string, ...ids: string[]): void {
    this.#add(`Left out: ${what}`, ids);
  }

  sentences(): string[] {
    const all = [...this.#idsByRemark].map(([remark, ids]) => `${remark}${ids.length ? ` (${listSome(ids)})` : ''}.`);
    return all.sort((a, b) => a[0].localeCompare(b[0]));
  }

  #add(remark: string, ids: string[]): void {
    const known = this.#idsByRemark.get(remark);
    if (known) known.push(...ids);
    else this.#idsByRemark.set(remark, ids);
  }
}

/** What an import assumed and left out. */
export class Notes {
  /** What follows the file's own tool, or changes no answer. */
  readonly routine = new Remarks();
  /** What makes an answer differ from the one that the file's author would expect. */
  readonly warnings = new Remarks();
}
