import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readScriptFile } from '../../../../electron/emulator/script.ts';
import { deriveMissing } from '../../../../electron/link/derive.ts';
import { ORDINARY_PLANT } from '../../../../electron/protocol/imperfections.ts';
import { groupsOf } from '../../../../renderer/alarms/alarm-groups.ts';
import { conditionsOf } from '../../../../renderer/diagram/conditions.ts';
import { drawnGrid, foldPoles } from '../../../../renderer/diagram/fold-poles.ts';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import { parseCase } from '../../../../solver/case/formats/parse-case.ts';
import { dcLayerOf } from '../../../../solver/model/dc-layer.ts';
import { projectPath } from '../../../support/cases.ts';
import { randomBipole } from '../../../support/random-bipole.ts';
import { expectDispatchForThePlant, type RunningConsole, startConsole } from '../../../support/running-console.ts';

const read = (path: string) => parseCase(readFileSync(projectPath(path), 'utf8'), path);
const grid = read('resources/cases/bipole.json');
const script = readScriptFile(projectPath('resources/scripts/bipole.json'), dcLayerOf(grid));
const drawn = ({ state }: RunningConsole) => foldPoles(state(), conditionsOf(state(), false));
const powerOf = ({ emulator }: RunningConsole, id: string) =>
  emulator.truth().converters.find((each) => each.id === id)!.pDcMw;

describe('the bundled bipole', () => {
  it('keeps the healthy pole on the limits of the return path, and says what was lost', async () => {
    const console = await startConsole({ grid, script });
    await console.advance(25);
    expect(drawnGrid(console.state().grid).buses.map(({ id }) => id)).toEqual(['Hub', 'Isle', 'North', 'South']);
    expect(drawn(console).lines.filter(({ unbalanced }) => unbalanced)).toEqual([]);

    await console.advance(20);
    expect(console.emulator.meter().maxNeutralLoading).toBeGreaterThan(1.2);
    const messages = console.state().alarms.map(({ message }) => message);
    expect(messages).toContainEqual(expect.stringMatching(/Hub has lost 1000 MW .* positive pole.* with Hub-/));
    expect(messages).toContainEqual(expect.stringMatching(/^The neutral at Hub reached/));
    expect(messages).toContainEqual(expect.stringMatching(/^The return of Hub-Isle reached/));
    expect(groupsOf(console.state().alarms).map(({ cause }) => cause.id)).toEqual(['converter:Hub+']);

    console.emulator.resetExtremes();
    await console.advance(10);
    const meter = console.emulator.meter();
    expect(meter).toMatchObject({ overloadedS: 0, outsideVoltageS: 0, unservedMwh: 0 });
    expect(meter.maxReturnLoading).toBeCloseTo(1, 3);
    // The verified margin keeps the rest for the loads' fluctuation.
    expect(meter.maxNeutralLoading).toBeGreaterThan(0.99);
    expect(powerOf(console, 'Hub-')).toBeGreaterThan(500);
    expect(console.events('snapshot').at(-1)!.lossMw).toBeCloseTo(console.emulator.truth().lossMw, 2);
    expectDispatchForThePlant(console);
    expect(Math.abs(drawn(console).lines[1].unbalanced!.back!.value)).toBeCloseTo(0.5, 3);
    await console.until(() => console.activeAlarms().join() === 'converter:Hub+', 30, 5);
  });

  it('keeps them on an imperfect plant', async () => {
    const console = await startConsole({ grid, script, imperfections: ORDINARY_PLANT });
    await console.advance(60);
    console.emulator.resetExtremes();
    await console.advance(20);
    expect(console.emulator.meter()).toMatchObject({ overloadedS: 0, outsideVoltageS: 0 });
    expect(powerOf(console, 'Hub-')).toBeGreaterThan(350);
    expect(console.state().held).toBeUndefined();
  });

  it('switches one pole, trips both by the name of the line, and has no name for a return', async () => {
    const console = await startConsole({ grid });
    await console.advance(5);
    const open = (lineId: string) =>
      console.command({ type: 'request-switch', operations: [{ lineId, action: 'open' }] });
    for (const name of ['North-South', 'North-South return', 'North']) await expect(open(name)).rejects.toThrow(name);
    const operated = console.emulator.link.endpoints.flatMap(({ signals }) =>
      signals.filter(({ kind }) => kind === 'open-command').map(({ element }) => element),
    );
    expect(operated).toEqual(grid.lines.flatMap(({ id }) => [`${id}+`, `${id}-`]));

    await open('North-South-');
    await console.approve('operator');
    await console.sequenceEnd();
    expect(['North-South+', 'North-South-'].map(console.isClosed)).toEqual([true, false]);

    await console.inject({ kind: 'line-trip', lineId: 'Hub-Isle' });
    await console.advance(5);
    expect(['Hub-Isle+', 'Hub-Isle-'].map(console.isClosed)).toEqual([false, false]);
    expect(console.emulator.truth().returns).toHaveLength(grid.lines.length);
  });
});

it('runs a bipole that has no dispatch as an emergency that names the pole', async () => {
  const console = await startConsole({ grid: read('test/fixtures/cases/bipole.json') });
  await console.advance(15);
  expect(console.state().inEffect?.status).toBe('emergency');
  expect(console.state().alarms.find(({ id }) => id === 'emergency')?.message).toContain('Hub-North-');
});

describe('pole converters beside converters across both poles', () => {
  const mixed = randomBipole(5, 1);

  it('are estimated exactly, and dispatched', async () => {
    const console = await startConsole({ grid: mixed });
    await console.advance(10);
    expectDispatchForThePlant(console);
  });

  it.each(['busPu', 'converterMw'] as const)('have each %s derived where the link leaves it out', (list) => {
    const conductors = dcLayerOf(mixed);
    const flow = droopFlow(conductors, caseSetPoints(conductors));
    const truth = { busPu: flow.buses.map(({ vPu }) => vPu), converterMw: flow.converters.map(({ pDcMw }) => pDcMw) };
    truth[list].forEach((value, index) => {
      const measured = {
        ...truth,
        [list]: (truth[list] as (number | undefined)[]).with(index, undefined),
        lineMw: flow.lines.map(({ fromMw }) => fromMw),
        loadMw: conductors.loads.map(({ pMw }) => pMw),
        availableMw: conductors.generators.map(({ pMaxMw }) => pMaxMw),
        converterAvailable: conductors.converters.map(() => true),
      };
      const closed = conductors.lines.map((line) => line.closed);
      expect(deriveMissing(conductors, measured, closed)[list][index]).toBeCloseTo(value, list === 'busPu' ? 6 : 3);
    });
  });
});
