import { describe, expect, it } from 'vitest';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { GridCase } from '../../../solver/case/case.ts';
import { topologyOf, withTopology } from '../../../solver/case/topology.ts';
import { certify } from '../../../solver/certificate/certify.ts';
import { FORMULATIONS, hasDispatch } from '../../../solver/problems/dispatch/result.ts';
import { loadCase } from '../../support/cases.ts';
import { onBase } from '../../support/equivalent-grids.ts';
import { awkwardGrid } from '../../support/random-grid.ts';
import { changed, dispatched, openLines, PASSED, solved } from './support.ts';

const b4 = loadCase('b4-modified');
const stations = loadCase('real-stations');

function besideItself(grid: GridCase): GridCase {
  const copy = JSON.parse(JSON.stringify(grid).replace(/"(id|from|to|bus|converter)":"/g, '$&2/')) as GridCase;
  const lists = ['buses', 'lines', 'converters', 'generators', 'loads'] as const;
  return { ...grid, ...Object.fromEntries(lists.map((list) => [list, [...grid[list], ...copy[list]]])) };
}

it.each<[string, GridCase]>([
  ['no reactor', changed(b4, 'converters', { rPu: 0, xPu: 0 })],
  ['lossless converters', changed(b4, 'converters', { rPu: 0, lossAPu: 0, lossBPu: 0, lossCPu: 0 })],
  ['unrated lines', changed(b4, 'lines', { limitMw: undefined })],
  ['a line of ten micro-ohms', changed(b4, 'lines', { resistanceOhm: 1e-5 }, 'B1-B4')],
  ['generators that can absorb', changed(b4, 'generators', { pMinMw: -300 })],
  ['a pinned generator', changed(b4, 'generators', { pMinMw: 150, pMaxMw: 150 }, 'G-B2')],
  ['a converter at its rating', changed(b4, 'converters', { pMinMw: -200, pMaxMw: 200 }, 'Cb-D1')],
  ['a converter at its current limit', changed(stations, 'converters', { iMaxPu: 0.25 }, 'Cb-B2')],
  ['terminals held below their AC nodes', changed(stations, 'converters', { vConvMaxPu: 1 })],
  ['reactive power that must flow', changed(stations, 'converters', { qMinMvar: 50 })],
  ['a DC injection', { ...b4, dcInjections: [{ id: 'wind', bus: 'B4', pMw: 80 }] }],
  ['a converter out of service', changed(b4, 'converters', { inService: false }, 'Cb-E1')],
])('both formulations prove the same optimum with %s', (_, grid) => {
  const [one, other] = FORMULATIONS.map((formulation) => dispatched(grid, { formulation, static: true }));
  expect([one.status, other.status]).toEqual(['optimal', 'optimal']);
  expect(one.lossMw).toBeCloseTo(other.lossMw, 3);
});

describe.each(FORMULATIONS)('the %s formulation', (formulation) => {
  const options = { formulation, static: true };

  it('keeps a modulation limit that binds, at a loss close to its bound', () => {
    const { lossMw, lowerBoundMw, converters } = dispatched(
      changed(stations, 'converters', { modulationMax: 0.78 }),
      options,
    );
    expect(Math.max(...converters.map(({ vConvPu }) => vConvPu))).toBeLessThan(1.013);
    expect(lossMw).toBeLessThan(1.005 * lowerBoundMw);
  });

  it('gives no dispatch where the relaxation could only burn a surplus', () => {
    const surplus = changed(changed(b4, 'lines', { limitMw: undefined }), 'generators', { pMinMw: 240 });
    expect(solved(surplus, options).status).toBe('not-found');
  });
});

it('gives the same answer on a base of 100 MVA', () => {
  expect(dispatched(onBase(stations, 100)).lossMw).toBeCloseTo(dispatched(stations).lossMw, 4);
});

it('takes two poles as half the resistance', () => {
  const lines = b4.lines.map((line) => ({ ...line, poles: 2, resistanceOhm: 2 * line.resistanceOhm }));
  expect(dispatched({ ...b4, lines }).lossMw).toBeCloseTo(dispatched(b4).lossMw, 5);
});

it('solves two DC grids in one file as it solves each', () => {
  const result = dispatched(besideItself(b4));
  expect(openLines(result)).toEqual(['C2-D1', '2/C2-D1']);
  expect(result.lossMw).toBeCloseTo(2 * dispatched(b4).lossMw, 3);
});

it('joins a grid that is split, where its parts cannot supply themselves', () => {
  const split = changed(b4, 'lines', { closed: false }, 'D1-E1', 'E1-B1');
  expect(solved(split, { static: true }).status).toBe('infeasible');
  expect(openLines(dispatched(split))).toEqual(['C2-D1']);
});

it('leaves an island with no converter in service at 0 pu', () => {
  const grid = changed(
    changed(b4, 'converters', { inService: false }, 'Cb-B2'),
    'lines',
    { closed: false },
    'B4-B2a',
    'B4-B2b',
  );
  const result = dispatched({ ...grid, dcInjections: [{ id: 'wind', bus: 'B2', pMw: 50 }] });
  expect(result.buses.filter(({ vPu }) => vPu === 0).map(({ id }) => id)).toEqual(['B2']);
  expect(result.setPoints.find(({ id }) => id === 'Cb-B2')!.control).toBe('off');
});

it('energises a bus with no converter where a way through it pays', () => {
  const grid = changed(b4, 'lines', { closed: false }, 'A1-B4', 'B1-B4', 'B4-B2a', 'B4-B2b');
  expect(openLines(dispatched(grid))).toEqual(['C2-D1']);
});

it('gives set-points at which the plant settles on the dispatch, on seeded grids with all these oddities', () => {
  const statuses = Array.from({ length: 40 }, (_, seed) => {
    const grid = awkwardGrid(5 + (seed % 6), seed);
    const result = solved(grid);
    if (!hasDispatch(result)) return result.status;
    const switched = withTopology(grid, topologyOf(result));
    const flow = droopFlow(switched, result.setPoints);
    expect(certify(switched, flow), grid.name).toEqual(PASSED);
    expect(flow.lossMw).toBeCloseTo(result.lossMw, 5);
    return result.status;
  });
  expect(new Set(statuses)).toEqual(new Set(['optimal', 'infeasible']));
});
