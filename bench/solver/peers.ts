import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { columnForm } from '../../solver/numerics/conic/columns.ts';
import { formatLp } from '../../solver/problems/export/lp-format.ts';
import type { MixedIntegerProgram } from '../../solver/problems/export/mixed-integer.ts';

/** A general solver's own figures: its start-up and the reading of the model are not counted. */
export interface PeerRun {
  ms: number;
  /** Absent unless it proved an optimum. */
  lossMw?: number;
  timedOut?: boolean;
}

export interface Peer {
  name: string;
  isInstalled(): boolean;
  solve(program: MixedIntegerProgram, folder: string, limitS: number): PeerRun;
}

const GAP = 1e-4;
/** What a peer may take to start, beyond its time limit. */
const START_UP_S = 5;

const runs = (command: string, ...args: string[]): boolean => spawnSync(command, args).status === 0;

const ecos: Peer = {
  name: 'ECOS-BB',
  isInstalled: () => runs('Rscript', '-e', 'library(ECOSolveR)'),
  solve({ form, binaries }, folder, limitS) {
    const { rows, cones, columnStart, rowIndex, values, constants } = columnForm(form, form.box);
    const sizes = [cones.zero, cones.nonneg];
    const limits = rows
      .slice(0, cones.zero + cones.nonneg)
      .flatMap((row, at) => (at >= cones.zero && typeof row === 'number' ? [at] : []));
    const vectors = [
      form.cost,
      sizes,
      cones.soc,
      columnStart,
      rowIndex,
      values,
      constants,
      binaries.map(({ index }) => index),
      limits,
      [GAP],
    ];
    const path = join(folder, 'model.txt');
    writeFileSync(path, vectors.map((vector) => `${vector.join(' ')}\n`).join(''));
    // It has no time limit of its own.
    const { stdout, stderr, status, error } = spawnSync(
      'Rscript',
      [fileURLToPath(new URL('ecos-bb.R', import.meta.url)), path],
      {
        encoding: 'utf8',
        timeout: (limitS + START_UP_S) * 1000,
        killSignal: 'SIGKILL',
      },
    );
    if (error && 'code' in error && error.code === 'ETIMEDOUT') return { ms: limitS * 1000, timedOut: true };
    if (status !== 0) throw new Error(`ECOS-BB failed: ${stderr}`);
    const [flag, objective, seconds] = stdout.trim().split(/\s+/).slice(-3).map(Number);
    return { ms: seconds * 1000, lossMw: flag === 0 ? objective + form.constantCost : undefined };
  },
};

/** A solver that reads what `mtdc solve --write-lp` writes, and whose log has these patterns. */
function lpPeer(
  name: string,
  command: string,
  argumentsFor: (path: string, limitS: number) => string[],
  log: { proven: RegExp; loss: RegExp; seconds: RegExp },
): Peer {
  return {
    name,
    isInstalled: () => runs(command, '--version'),
    solve(program, folder, limitS) {
      const path = join(folder, 'model.lp');
      writeFileSync(path, formatLp(program));
      const { stdout } = spawnSync(command, argumentsFor(path, limitS), { cwd: folder, encoding: 'utf8' });
      const seconds = Number(log.seconds.exec(stdout)?.[1]);
      if (Number.isNaN(seconds)) throw new Error(`${name} gave no time:\n${stdout}`);
      if (!log.proven.test(stdout)) return { ms: seconds * 1000, timedOut: seconds >= limitS };
      return { ms: seconds * 1000, lossMw: Number(log.loss.exec(stdout)?.[1]) };
    },
  };
}

export const PEERS: Peer[] = [
  ecos,
  lpPeer(
    'SCIP',
    'scip',
    (path, limitS) => ['-c', `read "${path}" set limits gap ${GAP} set limits time ${limitS} optimize quit`],
    {
      proven: /optimal solution found|gap limit reached/,
      loss: /^Primal Bound\s*:\s*(\S+)/m,
      seconds: /^Solving Time \(sec\)\s*:\s*(\S+)/m,
    },
  ),
  lpPeer('Gurobi', 'gurobi_cl', (path, limitS) => [`MIPGap=${GAP}`, `TimeLimit=${limitS}`, 'Threads=1', path], {
    proven: /^Optimal solution found/m,
    loss: /^Best objective ([^,]+),/m,
    seconds: /^Explored .* in (\S+) seconds/m,
  }),
];
