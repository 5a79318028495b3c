import { heldAt } from '../../model/network.ts';
import { solveWithClarabel } from '../../numerics/conic/clarabel.ts';
import { InteriorPoint, type Stopping } from '../../numerics/conic/interior-point.ts';
import type { ConicOutcome, PrimalDual } from '../../numerics/conic/outcome.ts';
import type { Box, StandardForm } from '../../numerics/conic/standard-form.ts';
import { CONIC_TUNING } from '../../numerics/conic/tuning.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { realise } from '../dispatch/dispatch.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { estimateAt } from '../dispatch/recover.ts';
import type { ConicFormulation, Relaxation } from '../dispatch/relaxation.ts';
import { CLOSED, type Decisions, decisionsOf, type SwitchingRules, UNDECIDED } from './decisions.ts';
import type { Incumbents } from './incumbents.ts';
import { SEARCH_TUNING as TUNING } from './tuning.ts';

export interface Evaluation {
  formulation: ConicFormulation;
  /** Turns a dispatch into the one that counts for its topology, or rejects it. Past `cutoffMw` it is of no use. */
  confirm?: (point: Checked, cutoffMw: number) => Checked | undefined;
}

/** Solves the relaxation at any node. It is built and analysed once; a node only fixes variables. */
export class Evaluator {
  readonly relaxation: Relaxation;
  readonly rules: SwitchingRules;
  readonly incumbents: Incumbents;
  readonly deadline: Deadline;
  solves = 0;
  /** The solution on the topology with the least loss so far. */
  bestWarmStart: PrimalDual | undefined;
  readonly #problem: OpfProblem;
  readonly #evaluation: Evaluation;
  readonly #form: StandardForm;
  readonly #solver: InteriorPoint;
  readonly #box: Box;
  /** The bound of each topology tried, by its operations. */
  readonly #tried = new Map<string, number>();

  constructor(
    problem: OpfProblem,
    evaluation: Evaluation,
    rules: SwitchingRules,
    incumbents: Incumbents,
    deadline: Deadline,
  ) {
    this.relaxation = evaluation.formulation.relax(problem);
    this.rules = rules;
    this.incumbents = incumbents;
    this.deadline = deadline;
    this.#problem = problem;
    this.#evaluation = evaluation;
    this.#form = this.relaxation.program.standardForm();
    this.#solver = new InteriorPoint(this.#form);
    this.#box = { lower: this.#form.box.lower.slice(), upper: this.#form.box.upper.slice() };
  }

  /** The solver stops, with no solution, once its bound reaches `cutoffMw`. */
  relax(
    decisions: Decisions,
    cutoffMw: number,
    near?: PrimalDual,
    accuracy: Stopping = TUNING.nodeAccuracy,
  ): ConicOutcome {
    const { lower, upper } = this.#box;
    lower.set(this.#form.box.lower);
    upper.set(this.#form.box.upper);
    this.relaxation.switches.forEach((lineSwitch, line) => {
      if (!lineSwitch || decisions[line] === UNDECIDED) return;
      for (const [{ index }, value] of decisions[line] === CLOSED ? lineSwitch.whenClosed : lineSwitch.whenOpen) {
        lower[index] = upper[index] = value;
      }
    });
    this.solves++;
    const { deadline } = this;
    const outcome = this.#solver.solve(this.#box, { ...accuracy, cutoff: cutoffMw, deadline }, near);
    return outcome.status === 'stalled' ? solveWithClarabel(this.#form, this.#box, deadline) : outcome;
  }

  /** Offers an allowed topology's dispatch to the incumbents, if it could matter, and returns its bound. */
  tryTopology(closed: readonly boolean[], near?: PrimalDual): number {
    const { rules, incumbents } = this;
    const decisions = decisionsOf(closed);
    const operations = rules.operations(decisions);
    const known = this.#tried.get(operations.join());
    if (known !== undefined) return known;

    const { bound, x, end } = this.relax(decisions, incumbents.tieMw, near, { tolerance: CONIC_TUNING.fullAccuracy });
    this.#tried.set(operations.join(), bound);
    if (!x || bound >= incumbents.cutoffMw(operations)) return bound;
    const { formulation, confirm } = this.#evaluation;
    const found = realise(
      heldAt(this.#problem, closed),
      formulation,
      estimateAt(x, this.relaxation),
      bound,
      this.deadline,
    );
    const point = found && confirm ? confirm(found, incumbents.tieMw) : found;
    if (!point) return bound;
    incumbents.offer({ point, operations });
    if (incumbents.least?.point === point) this.bestWarmStart = end;
    return bound;
  }
}
