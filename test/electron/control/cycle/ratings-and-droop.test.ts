import { describe, expect, it } from 'vitest';
import { generateLink } from '../../../../electron/link/commissioning/generate.ts';
import { operatingCase } from '../../../../electron/protocol/operating-case.ts';
import { lineCondition } from '../../../../renderer/diagram/conditions.ts';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { loadCase, withLoads } from '../../../support/cases.ts';
import { expectDispatchForThePlant, startConsole } from '../../../support/running-console.ts';

const b4 = loadCase('b4-modified');

describe('lines rated in kA', () => {
  const lines = b4.lines.map(({ limitMw, ...line }) => ({
    ...line,
    limitKa: limitMw! / (line.poles * b4.buses[0].baseKv),
  }));
  const grid = { ...b4, lines };

  it('are dispatched up to their current, and read the same on the diagram and the meter', async () => {
    const console = await startConsole({ grid, settings: { method: 'static', margin: 'none' } });
    await console.advance(0);
    console.emulator.resetExtremes();
    await console.advance(5);
    const loadings = lines.map((_, index) => {
      const { flowMw, limitMw } = lineCondition(console.state(), false, index);
      return Math.abs(flowMw.value!) / limitMw!;
    });
    expect(console.emulator.meter().maxLineLoading).toBeCloseTo(1, 3);
    expect(Math.max(...loadings)).toBeCloseTo(1, 1);
    expect(console.activeAlarms()).toEqual([]);
  });

  it('are alarmed, and derated in proportion but never beyond their rating', async () => {
    const console = await startConsole({ grid, settings: { method: 'static' } });
    await console.advance(0);
    const derate = (limitMw: number) =>
      console.command({ type: 'set-override', override: { kind: 'line-derate', elementId: lines[0].id, limitMw } });
    const ratedMw = b4.lines[0].limitMw!;
    await expect(derate(ratedMw + 1)).rejects.toThrow(`is rated ${ratedMw} MW`);
    await derate(0.9 * ratedMw);
    const [derated] = operatingCase(console.state(), console.state().reading!.snapshot).lines;
    expect(derated.shortTermLimitMw).toBeCloseTo(0.9 * 1.2 * ratedMw, 2);

    const [feeder, other] = lines.filter(({ from, to }) => [from, to].includes('E1'));
    await console.inject({ kind: 'line-trip', lineId: feeder.id });
    await console.advance(5);
    expect(console.activeAlarms()).toContain(`loading:${other.id}`);
  });
});

describe('a dead band and segments', () => {
  const shape = { deadBandPu: 0.002, droopSegments: [{ beyondPu: 0.004, droopPu: 0.01 }] };
  const grid: GridCase = { ...b4, converters: b4.converters.map((each) => ({ ...each, ...shape })) };
  const kindsIn = (link: unknown) => JSON.stringify(link).includes('set-dead-band');

  it.for([
    ['that conveys the dead band', generateLink(grid, 'modbus', 0)],
    ['from before there was such a signal', generateLink(b4, 'modbus', 0)],
  ] as const)('are followed by the emulator over a link %s', async ([name, link]) => {
    expect(kindsIn(link)).toBe(name.startsWith('that'));
    const console = await startConsole({ grid, link, emulate: true, settings: { method: 'static' } });
    await console.advance(5);
    expectDispatchForThePlant(console);
    await console.inject({ kind: 'load-step', loadId: b4.loads[0].id, stepMw: 200 });
    const stepped = withLoads(grid, b4.loads[0].pMw + 200, b4.loads[1].pMw);
    const { setPoints } = console.state().inEffect!;
    const straight = setPoints.map((each) => ({ ...each, deadBandPu: undefined, droopSegments: undefined }));
    const { vPu } = console.emulator.truth().buses[0];
    expect(vPu).toBeCloseTo(droopFlow(stepped, setPoints).buses[0].vPu, 6);
    expect(vPu).not.toBeCloseTo(droopFlow(stepped, straight).buses[0].vPu, 3);
  });
});
