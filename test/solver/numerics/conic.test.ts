import { describe, expect, it } from 'vitest';
import { minus, sum, times, total } from '../../../solver/numerics/affine.ts';
import { solveWithClarabel } from '../../../solver/numerics/conic/clarabel.ts';
import { InteriorPoint } from '../../../solver/numerics/conic/interior-point.ts';
import { Program } from '../../../solver/numerics/conic/program.ts';
import { solveConic } from '../../../solver/numerics/conic/solve-conic.ts';
import { provenBound } from '../../../solver/numerics/conic/standard-form.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import { problemOf } from '../../../solver/problems/dispatch/problem.ts';
import { formatLp } from '../../../solver/problems/export/lp-format.ts';
import { mixedIntegerProgram } from '../../../solver/problems/export/mixed-integer.ts';
import { CONIC_FORMULATIONS } from '../../../solver/problems/formulations.ts';
import { loadCase } from '../../support/cases.ts';
import { awkwardGrid } from '../../support/random-grid.ts';
import { dispatched } from '../problems/support.ts';

/** Least x + y on the unit disc, with x at least `leastX`. */
function disc(leastX: number) {
  const program = new Program();
  const [x, y] = [program.variable(-5, 5), program.variable(-5, 5)];
  program.normAtMost([x, y], sum(1));
  program.atMost(leastX, x);
  program.addCost(sum(x, y));
  return program.standardForm();
}

describe.each([
  ['Clarabel', solveWithClarabel],
  [
    'the interior-point method',
    (form: ReturnType<typeof disc>) => new InteriorPoint(form).solve(form.box, { tolerance: 1e-8 }),
  ],
])('%s', (_, solver) => {
  it('finds a known optimum, with a bound just below it', () => {
    const { bound, x } = solver(disc(-0.6));
    expect([x![0], x![1]]).toEqual([expect.closeTo(-0.6, 6), expect.closeTo(-0.8, 6)]);
    expect(bound).toBeLessThanOrEqual(-1.4);
    expect(bound).toBeGreaterThan(-1.4 - 1e-6);
  });

  it('proves that there is no solution', () => {
    expect(solver(disc(1.1))).toEqual({ status: 'infeasible', bound: Infinity });
  });
});

it('gives each of several programs the same answer, whichever had the kernel in between', () => {
  const forms = [
    disc(-0.6),
    CONIC_FORMULATIONS['branch-flow'].relax(problemOf(loadCase('mesh-100'))).program.standardForm(),
    disc(0.6),
  ];
  const solvers = forms.map((form) => new InteriorPoint(form));
  const solveAll = (order: number[]) => order.map((at) => solvers[at].solve(forms[at].box, { tolerance: 1e-8 }));
  const first = solveAll([0, 1, 2]);
  expect([first[0].bound, first[2].bound]).toEqual([expect.closeTo(-1.4, 6), expect.closeTo(-0.2, 6)]);
  expect(solveAll([2, 1, 0]).reverse()).toEqual(first);
});

it('finds the optimum from a warm start that lies outside its box', () => {
  const form = disc(-0.6);
  const solver = new InteriorPoint(form);
  const { end } = solver.solve(form.box, { tolerance: 1e-8 });
  const box = { ...form.box, lower: form.box.lower.with(0, 0.6) };
  expect(solver.solve(box, { tolerance: 1e-8 }, end).bound).toBeCloseTo(-0.2, 6);
});

it('proves a valid bound from any multipliers at all', () => {
  const [form, random] = [disc(-0.6), seededRandom(1)];
  for (let draw = 0; draw < 500; draw++) {
    const multipliers = form.constant.map(() => 4 * random() - 2);
    expect(provenBound(form, form.box, multipliers, new Float64Array(2))).toBeLessThanOrEqual(-1.4);
  }
});

it.each(Object.entries(CONIC_FORMULATIONS))(
  'gives Clarabel’s bounds at random nodes of the %s form, from warm starts',
  (_, method) => {
    const random = seededRandom(3);
    const compared = { solved: 0, infeasible: 0 };
    for (let seed = 0; seed < 10; seed++) {
      const { program, switches } = method.relax(problemOf(awkwardGrid(8, seed), { paperMargin: true }));
      const form = program.standardForm();
      const solver = new InteriorPoint(form);
      const { end } = solver.solve(form.box, { tolerance: 1e-6 });
      for (let node = 0; node < 6; node++) {
        const box = structuredClone(form.box);
        for (const lineSwitch of switches.filter((each) => each && random() < 0.7)) {
          for (const [{ index }, value] of lineSwitch![random() < 0.8 ? 'whenClosed' : 'whenOpen'])
            box.lower[index] = box.upper[index] = value;
        }
        const [ours, theirs] = [solver.solve(box, { tolerance: 1e-8 }, end).bound, solveWithClarabel(form, box).bound];
        if (ours === -Infinity || theirs === -Infinity) continue;
        compared[theirs === Infinity ? 'infeasible' : 'solved']++;
        if (theirs === Infinity) expect(ours).toBe(Infinity);
        else expect(ours).toBeCloseTo(theirs, 2);
      }
    }
    expect(compared.solved).toBeGreaterThan(15);
    expect(compared.infeasible).toBeGreaterThan(0);
  },
);

describe('the LP file', () => {
  /** Reads the text back and solves it with its binaries fixed. */
  function lossFrom(text: string, openIds: string[]) {
    const [, objective, constraints, bounds] = text
      .replaceAll('\n   ', ' ')
      .split(/^(?:Minimize|Subject To|Bounds|Binaries)\n/m);
    const program = new Program();
    const variables = new Map(
      bounds
        .trim()
        .split('\n')
        .map((line) => {
          const words = line.trim().split(' ');
          if (words[1] === '<=') return [words[2], program.variable(Number(words[0]), Number(words[4]))];
          return [words[0], program.variable(words[1] === 'free' ? -100 : 0, 100)];
        }),
    );
    for (const [, name, id] of text.matchAll(/^\\ (\w+) = 1 opens the line "(.*)"$/gm)) {
      program.equal(variables.get(name)!, openIds.includes(id) ? 1 : 0);
    }
    const linear = (terms: string) =>
      total(
        [...terms.matchAll(/([+-]) (\S+) (\w+)/g)].map(([, sign, size, name]) =>
          times(Number(sign + size), variables.get(name)!),
        ),
      );
    program.addCost(linear(objective));
    for (const line of constraints.trim().split('\n')) {
      const [, left, sense, right] = /: (.*) ([<>]?=) (\S+)$/.exec(line)!;
      const squared = [...left.matchAll(/(\w+)\^2/g)].map(([, name]) => variables.get(name)!);
      if (squared.length > 0) program.normAtMost(squared.slice(0, -1), squared.at(-1)!);
      else if (sense === '=') program.equal(linear(left), Number(right));
      else program.atMost(0, minus(linear(left), Number(right)));
    }
    return solveConic(program).bound;
  }

  const b4 = loadCase('b4-modified');

  it('has our loss on our topology', () => {
    const text = formatLp(mixedIntegerProgram(b4, { margin: 'paper' }));
    expect(lossFrom(text, ['C2-D1'])).toBeCloseTo(dispatched(b4).lossMw, 2);
    expect(lossFrom(text, [])).toBeCloseTo(dispatched(b4, { static: true }).lossMw, 2);
  });

  it('forbids an island, and more operations than allowed', () => {
    expect(lossFrom(formatLp(mixedIntegerProgram(b4)), ['B4-B2a', 'B4-B2b'])).toBe(Infinity);
    expect(lossFrom(formatLp(mixedIntegerProgram(b4, { maxOperations: 1 })), ['C2-D1', 'A1-B4'])).toBe(Infinity);
  });
});
