import { expect, it } from 'vitest';
import { SimulatedClock } from '../../../electron/clock.ts';
import { Plant } from '../../../electron/emulator/plant.ts';
import type { Fault } from '../../../electron/protocol/faults.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import type { SetPoint } from '../../../solver/case/operating-point.ts';
import { randomGrid } from '../../support/random-grid.ts';
import { startConsole } from '../../support/running-console.ts';

const SHORT_TERM = { loading: 1.2, vMinPu: 0.92, vMaxPu: 1.08 };
/** What the console allows a measured state. */
const TOLERANCE = 1.002;

/** A generator at every converter, so that there is a dispatch to choose. Odd seeds have kA ratings and a dead band. */
function dispatchableGrid(seed: number): GridCase {
  const grid = randomGrid(6 + (seed % 4), seed);
  const isReal = seed % 2 === 1;
  return {
    ...grid,
    buses: grid.buses.map((bus) => ({
      ...bus,
      shortTermVMinPu: SHORT_TERM.vMinPu,
      shortTermVMaxPu: SHORT_TERM.vMaxPu,
    })),
    lines: grid.lines.map((line) => ({
      ...line,
      limitMw: undefined,
      ...(isReal ? { limitKa: 0.45 } : { limitMw: 180 }),
    })),
    converters: grid.converters.map((each) => ({ ...each, ...(isReal && { deadBandPu: 0.002 }) })),
    generators: grid.converters.map(({ id }, index) => ({
      id: `G${id}`,
      converter: id,
      pMinMw: 0,
      pMaxMw: 1000,
      costPerMwh: 20 + 15 * index,
    })),
  };
}

/** The elements whose loss takes a fresh plant with these set-points beyond a short-term limit, by its own meter. */
function failingOutages(grid: GridCase, setPoints: readonly SetPoint[]): string[] {
  const trips: [string, Fault][] = [
    ...grid.lines.map(({ id }): [string, Fault] => [id, { kind: 'line-trip', lineId: id }]),
    ...grid.converters.map(({ id }): [string, Fault] => [
      id,
      { kind: 'converter-outage', converterId: id, active: true },
    ]),
  ];
  return trips.flatMap(([id, fault]) => {
    const clock = new SimulatedClock();
    const plant = new Plant({ grid, clock });
    plant.dispatch(new Map(setPoints.entries()));
    plant.inject(fault);
    plant.resetExtremes();
    clock.advance(1000);
    const { maxLineLoading, minVPu, maxVPu } = plant.meter();
    const holds =
      maxLineLoading <= TOLERANCE * SHORT_TERM.loading &&
      minVPu >= SHORT_TERM.vMinPu - 1e-4 &&
      maxVPu <= SHORT_TERM.vMaxPu + 1e-4;
    return holds ? [] : [id];
  });
}

it.for([1, 2, 3, 4])(
  'a dispatch called secure survives every trip in the emulator, on random grid %i',
  async (seed) => {
    const grid = dispatchableGrid(seed);
    const console = await startConsole({ grid, settings: { method: 'static', margin: 'none', security: 'none' } });
    const verdictAndMeter = async () => {
      await console.advance(5);
      const { security, inEffect } = console.state();
      return [security!.insecure.map(({ id }) => id).sort(), failingOutages(grid, inEffect!.setPoints).sort()];
    };
    const [called, failing] = await verdictAndMeter();
    expect(failing).not.toEqual([]);
    expect(called).toEqual(failing);

    await console.command({ type: 'change-settings', changes: { security: 'n-1' } });
    expect(await verdictAndMeter()).toEqual([[], []]);
  },
);
