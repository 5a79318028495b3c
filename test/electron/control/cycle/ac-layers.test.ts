import { expect, test } from 'vitest';
import { emulatedCase } from '../../../../electron/emulator/emulated-case.ts';
import { readCaseFile } from '../../../../electron/files/read-case.ts';
import { openJournalReader } from '../../../../electron/journal/reader.ts';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import type { AcGenerator } from '../../../../solver/case/ac-case.ts';
import { caseAt, type Profile } from '../../../../solver/case/profile.ts';
import { equivalentId } from '../../../../solver/model/dc-layer.ts';
import { hasDispatch } from '../../../../solver/problems/dispatch/result.ts';
import { solve } from '../../../../solver/problems/solve.ts';
import { projectPath } from '../../../support/cases.ts';
import { type RunningConsole, startConsole } from '../../../support/running-console.ts';

const grid = readCaseFile(projectPath('test/fixtures/formats/ac-dc.m'));
const settings = { method: 'static' } as const;
const islandLoad = grid.acLoads!.find(({ bus }) => bus === '7')!;

/** The load of the island that only a converter feeds steps at 10 s. */
function stepTo(loadMw: number): Profile {
  const series = Float64Array.of(islandLoad.pMw, islandLoad.pMw, loadMw);
  return { timeS: Float64Array.of(0, 9, 10), columns: new Map([[islandLoad.id, series]]) };
}

function expectFlowsOf(console: RunningConsole, whole = grid): void {
  const optimum = solve(whole, { static: true, timeLimitS: 60 });
  if (!hasDispatch(optimum)) throw new Error('The case has no optimum.');
  console.emulator
    .truth()
    .lines.forEach(({ fromMw }, line) => expect(fromMw).toBeCloseTo(optimum.lines[line].fromMw, 1));
  expect(console.state().reading?.economics?.costPerH).toBeCloseTo(optimum.costPerH!, 0);
}

test('the plant carries the AC/DC optimum, which is worked out again only when the profile changes', async () => {
  const profile = stepTo(55);
  const console = await startConsole({ grid, settings, profile });
  await console.advance(5);
  expectFlowsOf(console);
  await console.advance(20);
  expectFlowsOf(console, caseAt(grid, profile, 10));
  expect(console.events('ac-schedule')).toHaveLength(2);
  expect(console.state().inEffect?.setPoints[2].control).toBe('power');

  await console.close('Done.');
  const reader = openJournalReader(console.journalPath);
  expect(reader.verify().findings).toEqual([]);
  const { wholeCase, acFigures, schedule } = reader.session(console.id).stateAt(Infinity);
  reader.close();
  expect(wholeCase).toEqual(grid);
  expect([acFigures, schedule]).toEqual([console.state().acFigures, console.state().schedule]);
});

test('a schedule that breaks a limit is an alarm that names it, and the last transfers stay', async () => {
  const console = await startConsole({ grid, settings, profile: stepTo(115) });
  await console.advance(15);
  expect(console.state().alarms.find(({ id }) => id === 'schedule')?.message).toMatch(/against a limit of/);
  expect(console.events('ac-schedule')).toHaveLength(1);
  expectFlowsOf(console);
});

test('nothing is sent, and no switch is assessed, without a schedule', async () => {
  // No state at all: the island's load is far beyond what its station can pass.
  const acLoads = grid.acLoads!.map((load) => (load === islandLoad ? { ...load, pMw: 1e5 } : load));
  const console = await startConsole({ grid: { ...grid, acLoads } });
  await console.advance(5);
  expect(console.events('command')).toEqual([]);
  expect(console.state().held).toMatch(/^No AC\/DC schedule was found\. .* in the AC island of bus 7\./);
  expect(console.activeAlarms()).toContain('schedule');
  const operations = [{ lineId: grid.lines[0].id, action: 'open' as const }];
  await expect(console.command({ type: 'request-switch', operations })).rejects.toThrow(/have a schedule/);
});

test('a pin on a stand-in holds, and the other converters are scheduled around it', async () => {
  const console = await startConsole({ grid, settings });
  await console.advance(1);
  const elementId = equivalentId(grid.converters[0].id);
  const pMw = console.state().schedule!.transfers.find(({ id }) => id === elementId)!.scheduleMw + 10;
  await console.command({ type: 'set-override', override: { kind: 'generator-pin', elementId, pMw } });
  await console.advance(10);
  expect(console.events('ac-schedule')).toHaveLength(2);
  expect(console.emulator.truth().generators.find(({ id }) => id === elementId)?.pMw).toBeCloseTo(pMw, 1);
});

test('a switch is judged by the cost of the whole grid', async () => {
  const [first] = grid.lines;
  const lines = [...grid.lines, { ...first, id: 'twin' }];
  const console = await startConsole({ grid: { ...grid, lines }, settings });
  await console.advance(1);
  await console.command({ type: 'request-switch', operations: [{ lineId: first.id, action: 'open' }] });
  const [{ before }] = console.state().proposals[0].options;
  expect(before.costPerH).toBeCloseTo(console.state().schedule!.economics!.costPerH, 1);
});

test('the emulator starts at rest where the file’s own set-points have no steady state', () => {
  const converters = grid.converters.map((each) => ({ ...each, control: 'power' as const }));
  const plant = emulatedCase({ ...grid, converters });
  expect(droopFlow(plant, caseSetPoints(plant)).deadBusIds).toEqual([]);
});

test('an idle dispatch says why, by the whole case', async () => {
  const unpriced = ({ id, bus, inService, pMaxMw }: AcGenerator) => ({ id, bus, inService, pMinMw: 0, pMaxMw });
  const converters = grid.converters.map((each) => ({ ...each, lossBPu: 0.2 }));
  const acLoads = grid.acLoads!.filter((load) => load !== islandLoad);
  const idle = { ...grid, converters, acLoads, generators: [], acGenerators: grid.acGenerators!.map(unpriced) };
  const console = await startConsole({ grid: idle, settings });
  await console.advance(1);
  expect(console.state().dispatch?.notes?.[0]).toMatch(/^Nothing flows.*with no costs/);
});
