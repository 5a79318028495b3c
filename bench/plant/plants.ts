import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { flagOf, meterFault } from '../../electron/cli/imperfection-flags.ts';
import { type Clock, SimulatedClock, wallClock } from '../../electron/clock.ts';
import { startEmulator } from '../../electron/emulator/emulator.ts';
import { withFaults } from '../../electron/emulator/script.ts';
import { readCaseFile } from '../../electron/files/read-case.ts';
import { generateLink } from '../../electron/link/commissioning/generate.ts';
import type { LinkFile } from '../../electron/link/link-file.ts';
import type { Imperfections } from '../../electron/protocol/imperfections.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { dcLayerOf } from '../../solver/model/dc-layer.ts';
import { loadingAndVoltageOf } from '../../solver/model/limits.ts';
import { onFreePorts } from '../../test/support/links.ts';

/** What really happened at one instant, under the names of the independent plant's trace. */
export interface Truth {
  t: number;
  lossMw: number;
  /** The highest, as a share of the continuous rating. */
  loading: number;
  v: number[];
}

export interface Plant {
  link: LinkFile;
  /** The plant's time, for the console to run on. */
  clock: Clock;
  asBuilt: DcLayer;
  truths(): Truth[];
  close(): Promise<void>;
}

export interface PlantSpec {
  grid: DcLayer;
  imperfections: Imperfections;
  seed: number;
  /** As `--fault` takes it. */
  fault?: string;
}

export type StartPlant = (spec: PlantSpec, folder: string) => Promise<Plant>;

const SAMPLE_MS = 250;
const PYTHON = '/usr/bin/python3';
const START_MS = 20_000;

/** A simulated clock that has the plant live through each wait. */
class SteppingClock extends SimulatedClock {
  onSleep: (untilMs: number) => Promise<void> | void = () => undefined;

  override async sleep(ms: number, wake?: AbortSignal): Promise<void> {
    if (wake?.aborted) return;
    const untilMs = this.elapsedMs() + ms;
    await this.onSleep(untilMs);
    this.advance(untilMs - this.elapsedMs());
  }
}

export const emulatedPlant: StartPlant = async ({ grid, imperfections, seed, fault }) => {
  const clock = new SteppingClock();
  const script = withFaults(undefined, fault ? [meterFault(fault)] : [], grid);
  const emulator = await startEmulator({ grid, clock, imperfections, seed, script });
  const truths: Truth[] = [];
  const sample = (): void => {
    const flow = emulator.truth();
    const loading = loadingAndVoltageOf(grid, flow).highestLoading?.share ?? 0;
    truths.push({ t: clock.elapsedMs() / 1000, lossMw: flow.lossMw, loading, v: flow.buses.map(({ vPu }) => vPu) });
  };
  sample();
  clock.onSleep = (untilMs) => {
    while (clock.elapsedMs() < untilMs) {
      clock.advance(Math.min(SAMPLE_MS, untilMs - clock.elapsedMs()));
      sample();
    }
  };
  const built = emulator.asBuilt();
  const converters = built.converters.map((each) => ({ ...each, deadBandPu: undefined }));
  return { link: emulator.link, clock, asBuilt: { ...built, converters }, truths: () => truths, close: emulator.close };
};

/** A plant that shares no code with the console, in real time as it stands or stepped by `lockstep.py`. */
export function independentPlant(program: string, time: 'real' | 'simulated'): StartPlant {
  return async ({ grid, imperfections, seed, fault }, folder) => {
    const link = await onFreePorts(generateLink(grid));
    const [casePath, linkPath, builtPath, tracePath] = ['case', 'link', 'built', 'trace'].map((name) =>
      join(folder, `${name}.json`),
    );
    writeFileSync(casePath, JSON.stringify(grid));
    writeFileSync(linkPath, JSON.stringify(link));
    const flags = Object.entries({
      ...imperfections,
      seed,
      trueCase: builtPath,
      trace: tracePath,
      ...(fault && { fault }),
    });
    const args = [program, casePath, linkPath, ...flags.flatMap(([name, value]) => [flagOf(name), String(value)])];
    const child = spawn(PYTHON, time === 'real' ? args : [join(import.meta.dirname, 'lockstep.py'), ...args], {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: { ...process.env, OPENBLAS_NUM_THREADS: '1' },
    });
    const ended = once(child, 'exit');
    const close = async (): Promise<void> => {
      child.stdin.end();
      child.kill();
      await ended;
    };

    if (time === 'real') {
      // It opens its trace once it listens, and its time starts with the first connection.
      for (const giveUpAt = Date.now() + START_MS; !existsSync(tracePath); await delay(50)) {
        if (child.exitCode !== null || Date.now() > giveUpAt) throw new Error(`${program} did not start`);
      }
      const truths = (): Truth[] =>
        readFileSync(tracePath, 'utf8')
          .split('\n')
          .slice(0, -1)
          .map((line) => JSON.parse(line) as Truth);
      return { link, clock: wallClock(), asBuilt: dcLayerOf(readCaseFile(builtPath)), truths, close };
    }
    const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const clock = new SteppingClock();
    const truths: Truth[] = [];
    clock.onSleep = async (untilMs) => {
      child.stdin.write(`${untilMs / 1000}\n`);
      const { value, done } = await answers.next();
      if (done) throw new Error(`${program} ended`);
      truths.push(...(JSON.parse(value) as Truth[]));
    };
    await clock.sleep(0);
    return { link, clock, asBuilt: dcLayerOf(readCaseFile(builtPath)), truths: () => truths, close };
  };
}
