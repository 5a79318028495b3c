import { expect, test } from 'vitest';
import { readSessionFiles } from '../../../electron/app/read-session-files.ts';
import { DEMO_SCENARIO, findScenario, scenarioOfferedBeside } from '../../../electron/app/scenarios.ts';
import { startConsole } from '../../support/running-console.ts';

const files = findScenario(DEMO_SCENARIO)!;

test("the demo's first proposal is one operation that ends curtailment, with no risk, and it stays N-1 secure", async () => {
  const { grid, profile } = await readSessionFiles(files);
  const console = await startConsole({ grid, profile });
  await console.proposed();
  expect(console.state().cycle).toBeLessThanOrEqual(3);
  const [{ id, before, after, risks = [] }] = console.state().proposals[0].options;
  expect([id, risks]).toEqual(['open Forties-Dogger', []]);
  expect(before.curtailedMw).toBeGreaterThan(100);
  expect(after?.curtailedMw).toBeCloseTo(0, 1);

  await console.approve();
  await console.sequenceEnd();
  await console.advance(6);
  expect(console.state().reading?.economics?.curtailedMw).toBeCloseTo(0, 0);
  expect(console.state().security).toMatchObject({ screening: { worst: { violations: [] } }, insecure: [] });
  expect(console.events('security').flatMap(({ insecure = [] }) => insecure)).toEqual([]);
  expect(console.events('alarm')).toEqual([]);
});

test("the paper's scenario is offered beside the demo alone", () => {
  const paper = findScenario('b4-modified');
  expect([files, paper, undefined].map(scenarioOfferedBeside)).toEqual([paper, undefined, undefined]);
});
