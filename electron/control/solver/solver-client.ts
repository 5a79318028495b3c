import { Thread } from '../../thread.ts';
import type { Tasks } from './solver-worker.ts';

/** Enough for a grid of nearly 5,000 buses. Under a higher limit V8 lets more garbage gather. */
const HEAP_MB = 1024;

/** The solver on a thread of its own, so that the window and the link never wait for it. */
export class SolverClient extends Thread<Tasks> {
  constructor() {
    super('solver-worker', HEAP_MB);
  }
}
