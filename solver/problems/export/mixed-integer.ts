import type { GridCase } from '../../case/case.ts';
import { islandsOf, topologyOf } from '../../case/topology.ts';
import { heldAt } from '../../model/network.ts';
import { type Affine, minus, times, total, type Variable } from '../../numerics/affine.ts';
import type { Program } from '../../numerics/conic/program.ts';
import type { StandardForm } from '../../numerics/conic/standard-form.ts';
import { type OpfProblem, problemOf } from '../dispatch/problem.ts';
import { canCarry } from '../dispatch/relaxation.ts';
import type { SolveOptions } from '../dispatch/result.ts';
import type { Valuation } from '../dispatch/valuation.ts';
import { CONIC_FORMULATIONS } from '../formulations.ts';
import { papersProblem } from '../paper/papers-problem.ts';
import { SwitchingRules, UNDECIDED } from '../switching/decisions.ts';

export interface MixedIntegerProgram {
  form: StandardForm;
  /** The variable that is 1 when a line is open. Lines that cannot be switched have none. */
  binaries: { lineId: string; index: number }[];
  /** With costs: how the objective turns into money. */
  valuation?: Valuation;
}

/**
 * The relaxation that the search solves, with what the search does by logic written as constraints, for a general
 * solver. The verified margin has no such form, and gives the problem of its bound, with no margin.
 */
export function mixedIntegerProgram(given: GridCase, options: SolveOptions = {}): MixedIntegerProgram {
  const grid = options.formulation === 'paper' ? papersProblem(given).grid : given;
  const whole = problemOf(grid, { paperMargin: options.margin === 'paper' });
  const maxOperations = options.maxOperations ?? Infinity;
  const root = new SwitchingRules(whole, { maxOperations }).root();
  const lines = whole.branches.map((line, index) => ({ ...line, switchable: root[index] === UNDECIDED }));
  const problem = options.static ? heldAt(whole, topologyOf(grid)) : { ...whole, branches: lines };
  const { program, switches } = CONIC_FORMULATIONS[options.formulation ?? 'branch-flow'].relax(problem);

  const isOpen = switches.map((lineSwitch) => {
    if (!lineSwitch) return undefined;
    const binary = program.variable(0, 1);
    program.equal(binary, lineSwitch.opened);
    return binary;
  });
  const operations = isOpen.flatMap((binary, line) => (binary ? [lines[line].closed ? binary : minus(1, binary)] : []));
  if (maxOperations < operations.length) program.atMost(total(operations), maxOperations);
  for (const island of islandsOf(grid)) {
    const isSwitched = island.some((bus) => lines.some(({ from }, line) => from === bus && isOpen[line]));
    if (island.length > 1 && isSwitched) keepWhole(program, problem, island, isOpen);
  }
  const binaries = isOpen.flatMap((binary, line) =>
    binary ? [{ lineId: grid.lines[line].id, index: binary.index }] : [],
  );
  return { form: program.standardForm(), binaries, valuation: whole.valuation };
}

/** No islanding: the island's first bus sends a token to each of the others, over closed lines only. */
function keepWhole(
  program: Program,
  { nodes: buses, branches: lines }: OpfProblem,
  island: number[],
  isOpen: (Variable | undefined)[],
): void {
  const arriving = buses.map((): Affine[] => []);
  lines.forEach((line, index) => {
    if (!canCarry(line)) return;
    const tokens = program.variable(-1, 1);
    const closed = minus(1, isOpen[index] ?? 0);
    program.between(times(-1, closed), tokens, closed);
    arriving[line.to].push(tokens);
    arriving[line.from].push(times(-1, tokens));
  });
  const members = new Set(island);
  arriving.forEach((tokens, bus) => {
    if (bus !== island[0]) program.equal(total(tokens), members.has(bus) ? 1 / (island.length - 1) : 0);
  });
}
