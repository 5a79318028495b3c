import { Thread } from '../thread.ts';
import type { Tasks } from './solver-worker.ts';

export { ThreadFailure as SolverFailure } from '../thread.ts';

/** The solver on a thread of its own, so that the window and the link never wait for it. */
export class SolverClient extends Thread<Tasks> {
  constructor() {
    super('solver-worker');
  }
}
