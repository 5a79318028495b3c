import { describe, expect, it } from 'vitest';
import { advise } from '../../../solver/advice/advise.ts';
import { assessSwitch } from '../../../solver/advice/assess.ts';
import { shortlist } from '../../../solver/advice/shortlist.ts';
import { losesRedundancy, type SwitchOption } from '../../../solver/advice/switch-option.ts';
import { describeRisk } from '../../../solver/analysis/contingency/risks.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { islandsOf, openCount, topologyOf, withOperations, withTopology } from '../../../solver/case/topology.ts';
import { problemOf } from '../../../solver/problems/dispatch/problem.ts';
import { hasDispatch } from '../../../solver/problems/dispatch/result.ts';
import { solve } from '../../../solver/problems/solve.ts';
import { SwitchingRules } from '../../../solver/problems/switching/decisions.ts';
import { loadCase } from '../../support/cases.ts';
import { close, open, OPTIONS, tripped } from './support.ts';

const offshore = loadCase('offshore');
const QUICK = { ...OPTIONS, margin: 'none', security: 'none' } as const;

/** By taking each closed line out in turn. */
function bridgeIds(grid: GridCase): string[] {
  const closed = topologyOf(grid);
  const splits = (line: number) => islandsOf(grid, closed.with(line, false)).length > islandsOf(grid).length;
  return grid.lines.filter((_, line) => splits(line)).map(({ id }) => id);
}

const radialRisksOf = (grid: GridCase, ...operations: Parameters<typeof withOperations>[1]) =>
  assessSwitch(grid, operations, QUICK).risks?.filter((risk) => risk.kind === 'radial') ?? [];

describe('a switch that leaves a station on one line', () => {
  it('names the station, the line and the infeed at risk', () => {
    const [risk, ...others] = radialRisksOf(offshore, open('South-West'));
    expect([others, describeRisk(risk)]).toEqual([
      [],
      expect.stringMatching(/West would depend on Hub4-West alone.* MW of infeed from C-West/),
    ]);
  });

  it('is no risk where the station is on one line already, or where that line picks it up', () => {
    const radial = withOperations(offshore, [open('South-West')]);
    expect(radialRisksOf(radial, open('Hub1-Hub3'))).toEqual([]);
    expect(radialRisksOf(radial, close('South-West'), open('Hub4-West'))).toEqual([]);
    expect(radialRisksOf(tripped(radial, 'Hub4-West'), close('South-West'))).toEqual([]);
  });

  it('is a risk too where the station is moved to the end of a spur', () => {
    const tie = { ...offshore.lines[0], id: 'North-West', from: 'North', to: 'West', closed: false };
    const grid = withOperations({ ...offshore, lines: [...offshore.lines, tie] }, [open('South-West')]);
    const operations = [close('North-West'), open('Hub1-North'), open('North-East')];
    expect(radialRisksOf(grid, ...operations).map(({ outage }) => outage.id)).toEqual(
      expect.arrayContaining(['Hub4-West', 'North-West']),
    );
    const rules = new SwitchingRules(problemOf(grid), { maxOperations: 3, keepsMeshes: true });
    expect(rules.allows(topologyOf(withOperations(grid, operations)))).toBe(false);
    expect(rules.allows(topologyOf(withOperations(grid, operations.slice(0, 2))))).toBe(true);
  });

  it('yields to the best option that does not, though a smaller one was found first', () => {
    const limitsMw = [1000, 950, 850, 850, 1050, 850, 1050, 1350, 550, 550, 800, 950];
    const grid = { ...offshore, lines: offshore.lines.map((line, at) => ({ ...line, limitMw: limitsMw[at] })) };
    expect(advise(grid, QUICK).options.slice(0, 2).map(losesRedundancy)).toEqual([false, true]);
  });

  it('comes with an option that does not, where one is worthwhile', () => {
    const { options } = advise(offshore, { ...OPTIONS, margin: 'none' });
    expect(options.some((option) => !losesRedundancy(option))).toBe(true);
    for (const option of options)
      expect(losesRedundancy(option)).toBe(bridgeIds(withOperations(offshore, option.operations)).length > 0);
  });

  it.each([
    [6, ['Hub1-Hub3', 'South-West', 'North-East']],
    [1, ['South-West', 'North-East', 'Hub1-Hub3']],
  ])('against 10 MW, ranks a meshed option that saves %s MW', (savingMw, expected) => {
    const risks = [{ kind: 'radial' }];
    const option = (lineId: string, mw: number, more = {}) =>
      ({ operations: [open(lineId)], savingMw: mw, relieves: [], ...more }) as unknown as SwitchOption;
    const options = [
      option('South-West', 10, { risks }),
      option('North-East', 9, { risks }),
      option('Hub4-West', 8, { risks }),
      option('Hub1-Hub3', savingMw),
    ];
    expect(shortlist(offshore, options, [], 0.1).map(({ operations }) => operations[0].lineId)).toEqual(expected);
  });
});

describe('limits on a topology', () => {
  it.each([0, 1, 2])('give the best of all topologies within them, with seed %s', (seed) => {
    const grid = { ...offshore, lines: offshore.lines.map((line, at) => ({ ...line, switchable: at % 3 !== seed })) };
    const options = { margin: 'none', security: 'none', timeLimitS: 100 } as const;
    const free = [...grid.lines.keys()].filter((line) => grid.lines[line].switchable);
    const all = free.flatMap((one) => free.map((other) => grid.lines.map((_, line) => line !== one && line !== other)));
    const costs = [topologyOf(grid), ...new Map(all.map((closed) => [closed.join(), closed])).values()]
      .map((closed) => withTopology(grid, closed))
      .filter((each) => islandsOf(each).length === 1 && bridgeIds(each).length === 0)
      .map((each) => solve(each, { ...options, static: true }))
      .filter(hasDispatch)
      .map(({ costPerH }) => costPerH!);
    const result = solve(grid, { ...options, maxOpenLines: 2, keepsMeshes: true });
    expect(hasDispatch(result) && result.costPerH).toBeCloseTo(Math.min(...costs), -1);
  });

  it('end the advice at the most open lines', () => {
    const countAfter = (maxOpenLines?: number) => {
      let grid = loadCase('mesh-8');
      for (let round = 0; round < 3; round++) {
        const [best] = advise(grid, { ...QUICK, minSavingMw: 0, minSavingShare: 0, maxOpenLines }).options;
        grid = withOperations(grid, best?.operations ?? []);
      }
      return openCount(grid);
    };
    expect([countAfter(1), countAfter() > 1]).toEqual([1, true]);
  });
});
