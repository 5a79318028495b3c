// Debian's Ipopt on the very program that our nonlinear solver gets, with the same start and the same derivatives.
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { Derivatives } from '../../solver/numerics/nonlinear/derivatives.ts';
import type { NonlinearProgram } from '../../solver/numerics/nonlinear/program.ts';

export interface IpoptRun {
  /** Its own time, and that of the functions, without what passes between the two processes. */
  ms: number;
  /** Where it ended, whether or not that is an optimum. */
  cost: number;
  converged: boolean;
}

const BYTES = Float64Array.BYTES_PER_ELEMENT;
/** Solved, and solved to its acceptable level. */
const CONVERGED = [0, 1];

/** The path of the driver; undefined without a C compiler and `coinor-libipopt-dev`. */
export function buildIpoptDriver(folder: string): string | undefined {
  const flags = spawnSync('pkg-config', ['--cflags', 'ipopt'], { encoding: 'utf8' });
  if (flags.status !== 0) return undefined;
  const [source, driver] = [join(import.meta.dirname, 'ipopt-driver.c'), join(folder, 'ipopt-driver')];
  return spawnSync('cc', ['-O2', source, '-o', driver, ...flags.stdout.trim().split(/\s+/), '-lipopt']).status === 0
    ? driver
    : undefined;
}

export async function solveWithIpopt(driver: string, program: NonlinearProgram, limitS: number): Promise<IpoptRun> {
  const { lower, upper, start, constraints, costs } = program;
  const [size, rows] = [lower.length, constraints.length];
  let ms = 0;
  const timed = <Value>(work: () => Value): Value => {
    const startMs = performance.now();
    const value = work();
    ms += performance.now() - startMs;
    return value;
  };
  const derivatives = timed(() => new Derivatives([...constraints.map(({ expression }) => expression), costs.flat()]));
  const { rowStart, column, jacobian, hessian, hessianRow, hessianColumn } = derivatives;
  const entries = rowStart[rows];

  const child = spawn(driver, { stdio: ['pipe', 'pipe', 'inherit'] });
  const receive = doublesFrom(child.stdout);
  const send = (...lists: ArrayLike<number>[]): void => {
    for (const list of lists) child.stdin.write(new Uint8Array(Float64Array.from(list).buffer));
  };
  send([size, rows, entries, hessian.length, limitS], lower, upper, start);
  send(
    constraints.map(({ least }) => least),
    constraints.map(({ most }) => most),
  );
  send(
    constraints.flatMap((_, row) => Array<number>(rowStart[row + 1] - rowStart[row]).fill(row)),
    column.subarray(0, entries),
  );
  send(hessianRow, hessianColumn);

  let last = new Float64Array();
  for (let [request] = await receive(1); request !== 0; [request] = await receive(1)) {
    const x = await receive(size);
    if (!x.every((value, at) => value === last[at])) timed(() => derivatives.evaluate(x, 0));
    last = x;
    if (request === 1) send(derivatives.values);
    else {
      const [multipliers, gradient] = [await receive(rows + 1), new Float64Array(size)];
      timed(() => derivatives.differentiate(multipliers));
      derivatives.addGradient(rows, 1, gradient);
      send(gradient, jacobian.subarray(0, entries), hessian);
    }
  }
  const [status, cost, seconds] = await receive(3);
  child.stdin.end();
  return { ms: ms + 1000 * seconds, cost, converged: CONVERGED.includes(status) };
}

function doublesFrom(stream: Readable): (count: number) => Promise<Float64Array<ArrayBuffer>> {
  const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  let waiting: Buffer = Buffer.alloc(0);
  return async (count) => {
    while (waiting.length < count * BYTES) {
      const { done, value } = await chunks.next();
      if (done) throw new Error('Ipopt ended early.');
      waiting = Buffer.concat([waiting, value]);
    }
    const doubles = new Float64Array(Uint8Array.from(waiting.subarray(0, count * BYTES)).buffer);
    waiting = waiting.subarray(count * BYTES);
    return doubles;
  };
}
