import type { Worker } from 'node:worker_threads';
import { approveWaiting } from '../../electron/app/closed-loop.ts';
import type { Session } from '../../electron/app/session.ts';
import type { SimulatedClock } from '../../electron/clock.ts';

/** The chance of each thing in one cycle. */
const CHANCE = { decision: 1 / 6, outage: 1 / 1500, recovery: 1 / 6, kill: 1 / 1500, stall: 1 / 5000, tidy: 1 / 100 };
const REJECTED_SHARE = 0.25;
const STALL_MS = 20_000;

/** An operator who takes a while to decide, a link that drops, threads that die and a computer that stalls. */
export class FaultInjection {
  outages = 0;
  kills = 0;
  readonly #session: Session;
  readonly #clock: SimulatedClock;
  readonly #random: () => number;
  readonly #workers = new Set<Worker>();

  constructor(session: Session, clock: SimulatedClock, random: () => number) {
    this.#session = session;
    this.#clock = clock;
    this.#random = random;
    process.on('worker', (worker) => this.#workers.add(worker.once('exit', () => this.#workers.delete(worker))));
  }

  async act(): Promise<void> {
    const session = this.#session;
    const happens = (what: keyof typeof CHANCE): boolean => this.#random() < CHANCE[what];
    const { proposals, faults, alarms, locks } = session.state();

    if (proposals.length > 0 && happens('decision')) {
      if (this.#random() < REJECTED_SHARE) await session.command({ type: 'reject', proposalId: proposals[0].id });
      else await approveWaiting(session);
    }
    const down = faults.length > 0;
    if (happens(down ? 'recovery' : 'outage')) {
      await session.command({ type: 'inject-fault', fault: { kind: 'link-loss', active: !down } });
      if (!down) this.outages++;
    }
    if (happens('tidy')) {
      for (const { lineId } of locks) await session.command({ type: 'release-line', lineId });
      if (alarms.length > 0) await session.command({ type: 'acknowledge', alarmIds: alarms.map(({ id }) => id) });
    }
    if (happens('stall')) this.#clock.advance(STALL_MS);
    if (happens('kill')) {
      const victim = [...this.#workers][Math.floor(this.#random() * this.#workers.size)] as Worker | undefined;
      // A moment later, so that it often dies in the middle of a solve.
      setTimeout(() => void victim?.terminate(), 5 * this.#random());
      if (victim) this.kills++;
    }
  }
}
