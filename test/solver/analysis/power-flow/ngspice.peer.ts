import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { droopFlow } from '../../../../solver/analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../../../../solver/analysis/power-flow/set-points.ts';
import type { GridCase } from '../../../../solver/case/case.ts';
import { randomBipole } from '../../../support/random-bipole.ts';
import { changed } from '../../problems/support.ts';

const LOSSLESS = { rPu: 0, xPu: 0, lossAPu: 0, lossBPu: 0, lossCPu: 0 };

/** The circuit in kV, kA and ohms, from the case file alone. Each converter is a source that follows its own control law. */
function netlistOf(grid: GridCase) {
  const parts: string[] = [];
  const starts: string[] = [];
  for (const { id, baseKv, earthOhm } of grid.buses) {
    // ngspice needs a path from every node to earth.
    for (const node of 'pn0') parts.push(`Rleak${node}${id} x${node}${id} 0 1e15`);
    if (earthOhm !== undefined)
      parts.push(earthOhm === 0 ? `Vearth${id} x0${id} 0 0` : `Rearth${id} x0${id} 0 ${earthOhm}`);
    starts.push(`v(xp${id})=${baseKv} v(xn${id})=${-baseKv}`);
  }
  grid.lines.forEach(({ from, to, resistanceOhm, returnOhm, conductorsOut = [] }, line) => {
    const conductors = { positive: ['p', resistanceOhm], negative: ['n', resistanceOhm], return: ['0', returnOhm] };
    for (const [name, [node, ohms]] of Object.entries(conductors)) {
      if (!conductorsOut.some((out) => out === name))
        parts.push(`R${node}${line} x${node}${from} x${node}${to} ${ohms}`);
    }
  });
  const source = (name: string, bus: string, pole: string | undefined, lawOf: (pu: string) => string) => {
    const [high, low] = [pole === 'negative' ? `x0${bus}` : `xp${bus}`, pole === 'positive' ? `x0${bus}` : `xn${bus}`];
    const kv = `v(${high},${low})`;
    parts.push(`B${name} ${low} ${high} I=(${lawOf(`(${kv}/${grid.buses[0].baseKv * (pole ? 1 : 2)})`)})/${kv}`);
    return [high, low];
  };
  caseSetPoints(grid).forEach(({ control, vPu, pDcMw, droopPu }, index) => {
    const { bus, pole } = grid.converters[index];
    const mwPerPu = control === 'power' ? 0 : grid.baseMva / droopPu;
    if (control !== 'voltage')
      return void source(`c${index}`, bus, pole, (pu) => `(${pDcMw})-${mwPerPu}*(${pu}-${vPu})`);
    parts.push(`Vc${index} ${source(`c${index}`, bus, pole, () => '0').join(' ')} ${vPu * grid.buses[0].baseKv}`);
  });
  for (const { id, bus, pMw } of grid.dcInjections) source(id, bus, undefined, () => String(pMw));
  const control = ['.control', 'set numdgt=12', 'op', 'print all', 'quit 0', '.endc', '.end'];
  return [
    'bipole',
    ...parts,
    ...starts.map((each) => `.nodeset ${each}`),
    '.options reltol=1e-10 vntol=1e-9 abstol=1e-10',
    ...control,
  ].join('\n');
}

it('has the voltages that ngspice finds, on random bipoles', () => {
  let compared = 0;
  for (let seed = 0; seed < 40; seed++) {
    // Wide ranges, since the circuit knows no saturation.
    const wide = { pMinMw: -3000, pMaxMw: 3000 };
    const lossless = changed(randomBipole(6 + (seed % 9), seed), 'converters', { ...LOSSLESS, ...wide, iMaxPu: 4 });
    const grid = changed(lossless, 'generators', wide);
    const flow = droopFlow(grid, caseSetPoints(grid));
    if (flow.cutOffMw > 0 || flow.buses.some(({ positiveKv, negativeKv }) => !positiveKv || !negativeKv)) continue;
    const printed = execFileSync('ngspice', ['-n', '-b'], { input: netlistOf(grid), encoding: 'utf8', stdio: 'pipe' });
    const kvAt = (node: string) => Number(new RegExp(`^x${node} = (\\S+)`, 'm').exec(printed)?.[1]);
    for (const { id, positiveKv, negativeKv, neutralKv } of flow.buses) {
      expect([positiveKv, negativeKv, neutralKv], `seed ${seed}, bus ${id}`).toEqual(
        [...'pn0'].map((node) => expect.closeTo(kvAt(node + id), 5)),
      );
    }
    compared++;
  }
  expect(compared).toBeGreaterThan(25);
});
