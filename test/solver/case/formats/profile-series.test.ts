import { expect, test } from 'vitest';
import { readProfileFile } from '../../../../electron/files/read-profile.ts';
import { importMatlab } from '../../../../solver/case/formats/matlab/import-matlab.ts';
import { parseProfile } from '../../../../solver/case/formats/profile/parse-profile.ts';
import { caseAt, profileEndS } from '../../../../solver/case/profile.ts';
import { steadyStretches } from '../../../../solver/study/stretches.ts';
import { loadCase, projectPath } from '../../../support/cases.ts';
import { formatFixture } from '../../../support/formats.ts';

const offshore = loadCase('offshore');
const northAt = (csv: string, timeS: number) =>
  caseAt(offshore, parseProfile(csv, offshore), timeS).generators.find(({ id }) => id === 'Grid-North');

test.each([
  ['Grid-North:schedule', 'Grid-North:price'],
  ['grid-north schedule (MW)', 'Grid-North Price [EUR/MWh]'],
  ['Grid-North_schedule_MW', 'Grid-North (€/MWh)'],
  ['Grid-North.scheduleMw', 'Grid-North.costPerMwh'],
  ['Schedule Grid-North', 'price:Grid-North'],
  ['Grid-North (schedule)', 'Grid-North marginal_cost $/MWh'],
])('%s and %s vary a schedule and a price, and leave the range alone', (schedule, price) => {
  const csv = `time_s,${schedule},${price}\n0,-1000,-10\n100,-2000,30`;
  expect(northAt(csv, 25)).toMatchObject({ scheduleMw: -1250, costPerMwh: 0, pMinMw: -2000, pMaxMw: 2000 });
  expect(parseProfile(csv, offshore).columns.size).toBe(0);
});

test('prices per kWh are converted', () => {
  expect(northAt('time_s,Grid-North:price (ct/kWh)\n0,7.5', 0)?.costPerMwh).toBe(75);
  expect(northAt('time_s,Grid-North:price\ns,GBP/kWh\n0,0.075', 0)?.costPerMwh).toBe(75);
});

test('a schedule that binds nothing is noted', () => {
  const notes: string[] = [];
  parseProfile('time_s,Wind-Hub1:schedule,Grid-East:schedule\n0,1,1', offshore, 'p.csv', (note) => notes.push(note));
  expect(notes).toEqual([expect.stringMatching(/no deviationCostPerMwh \(Wind-Hub1\)/)]);
});

test.each(['schedule', 'price'])('a change of %s alone ends a steady stretch', (quantity) => {
  const profile = parseProfile(`time_s,Grid-North:${quantity}\n0,1\n10,1\n20,2\n30,2`, offshore);
  expect(steadyStretches(offshore, profile)).toEqual([
    { fromS: 0, toS: 10 },
    { fromS: 20, toS: 30 },
  ]);
});

test('an AC load keeps its power factor, and an AC generator gives no more than is available', () => {
  const { grid } = importMatlab(formatFixture('ac-dc.m'));
  const { acLoads, acGenerators } = caseAt(grid, parseProfile('time_s,Load2,Gen1,Gen1:price\n0,45,60,12', grid), 0);
  expect(acLoads).toEqual([{ id: 'Load2', bus: '2', pMw: 45, qMvar: 15 }, ...grid.acLoads!.slice(1)]);
  expect(acGenerators![0]).toMatchObject({ pMaxMw: 60, setPMw: 60, costPerMwh: 12 });
  expect(acGenerators!.slice(1)).toEqual(grid.acGenerators!.slice(1));
});

test('the offshore profile holds the case as it is for its first two minutes', () => {
  const profile = readProfileFile(projectPath('resources/profiles/offshore.csv'), offshore);
  for (const timeS of [0, 120]) expect(caseAt(offshore, profile, timeS)).toEqual(offshore);
  expect(caseAt(offshore, profile, profileEndS(profile))).not.toEqual(offshore);
});
