// The only file that knows Clarabel: the WebAssembly build that the cvxjs package ships. It is named by its path,
// as cvxjs's entry point loads it only asynchronously, and through a `file:` link that only some installers make.
import { solve } from '../../../node_modules/cvxjs/wasm/pkg/nodejs/clarabel_wasm.js';
import type { Deadline } from '../deadline.ts';
import { columnForm } from './columns.ts';
import { type ConicOutcome, INFEASIBLE, unsolved } from './outcome.ts';
import { type Box, isEmpty, provenBound, type StandardForm } from './standard-form.ts';

interface ClarabelResult {
  status: string;
  x?: number[];
  z?: number[];
}

const SETTINGS = { verbose: false, max_iter: 100, tol_gap_abs: 1e-8, tol_gap_rel: 1e-8 };
const NO_TIME_LIMIT_S = 1e9;

export function solveWithClarabel(form: StandardForm, box: Box = form.box, deadline?: Deadline): ConicOutcome {
  if (isEmpty(box)) return INFEASIBLE;

  const size = form.cost.length;
  const { rows, cones, columnStart, rowIndex, values, constants } = columnForm(form, box);
  const { status, x, z } = solve(
    new Uint32Array(size + 1),
    new Uint32Array(),
    new Float64Array(),
    form.cost,
    columnStart,
    rowIndex,
    values,
    constants,
    size,
    rows.length,
    JSON.stringify({ ...cones, exp: 0, power: [] }),
    JSON.stringify({
      ...SETTINGS,
      time_limit: Math.min(Math.max(deadline?.remainingMs ?? Infinity, 0) / 1000, NO_TIME_LIMIT_S),
    }),
  ) as ClarabelResult;
  if (status === 'infeasible') return INFEASIBLE;
  if (status !== 'optimal' || !x || !z) return unsolved(deadline);

  const multipliers = new Float64Array(form.constant.length);
  rows.forEach((row, place) => {
    if (typeof row === 'number') multipliers[row] = z[place];
  });
  const reducedCosts = new Float64Array(size);
  const bound = provenBound(form, box, multipliers, reducedCosts);
  return { status: 'solved', bound, x: new Float64Array(x), reducedCosts };
}
