import type { Operation } from '../../../solver/case/topology.ts';
import { namedFirst } from '../../../solver/case/wording.ts';
import type { BreakerState } from '../../protocol/plant.ts';
import type { LineLock } from '../../protocol/records.ts';
import type { Context } from '../context.ts';
import { isDefinite } from './measurement.ts';

/** Tells the breakers that the console moved from those that moved by themselves, and locks the latter out. */
export class BreakerWatch {
  readonly #context: Context;
  readonly #lastClosed: (boolean | undefined)[] = [];
  readonly #unswitched: boolean[];
  readonly #commanded = new Map<string, boolean>();
  readonly #movedAtMs = new Map<string, number>();

  constructor(context: Context) {
    this.#context = context;
    this.#unswitched = context.recorder.state.grid.lines.map(({ closed }) => closed);
  }

  /** The topology as it would be had the console never switched a line. */
  get unswitched(): readonly boolean[] {
    return this.#unswitched;
  }

  expect({ lineId, action }: Operation): void {
    this.#commanded.set(lineId, action === 'close');
  }

  /** From now on a movement of this breaker is no late answer to a command. */
  forget(lineId: string): void {
    this.#commanded.delete(lineId);
  }

  intervalLeftMs(lineId: string): number {
    const { clock, recorder } = this.#context;
    const movedAtMs = this.#movedAtMs.get(lineId) ?? -Infinity;
    return Math.max(0, movedAtMs + recorder.state.settings.lineRestS * 1000 - clock.elapsedMs());
  }

  see(breakers: readonly BreakerState[]): void {
    const { clock, recorder } = this.#context;
    recorder.state.grid.lines.forEach(({ id: lineId }, index) => {
      if (!isDefinite(breakers[index])) return;
      const closed = breakers[index] === 'closed';
      const wasClosed = this.#lastClosed[index];
      if (closed === wasClosed) return;
      this.#lastClosed[index] = closed;

      const ours = wasClosed !== undefined && this.#commanded.get(lineId) === closed;
      this.#commanded.delete(lineId);
      if (ours) this.#movedAtMs.set(lineId, clock.elapsedMs());
      else this.#unswitched[index] = closed;

      const held = recorder.state.locks.find((lock) => lock.lineId === lineId);
      // After a restart, only a line that was in mid-command may be found in either position.
      const inDoubt = held?.cause === 'interrupted-sequence' || held?.cause === 'breaker-failure';
      const stray = wasClosed === undefined ? held?.closed === !closed && !inDoubt : !ours;
      if (stray) {
        const note = strayNote(lineId, closed, wasClosed === undefined, held);
        recorder.note({ type: 'line-locked', lock: { lineId, closed, cause: 'trip', note } });
      } else if (held && held.closed !== closed) {
        recorder.note({ type: 'line-locked', lock: { ...held, closed } });
      }
    });
  }
}

/** An operator's own note is kept, since releasing the line lifts their lock too. */
function strayNote(lineId: string, closed: boolean, atStart: boolean, held: LineLock | undefined): string {
  const found = `was found ${closed ? 'closed' : 'open'}, though locked ${closed ? 'open' : 'closed'}`;
  const what = atStart ? found : closed ? 'closed with no command' : 'tripped';
  return `${namedFirst('line', lineId)} ${what}.${held?.cause === 'operator' ? ` ${held.operator} had locked it: ${held.note}` : ''}`;
}
