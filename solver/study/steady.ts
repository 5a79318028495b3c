import { deadIslandsDiagnosis, isDiagnosis } from '../analysis/diagnosis.ts';
import { acDcFlowOrDiagnosis } from '../analysis/power-flow/ac-dc-flow.ts';
import { droopFlow } from '../analysis/power-flow/droop-flow.ts';
import { caseSetPoints } from '../analysis/power-flow/set-points.ts';
import { type GridCase, hasAcNetwork } from '../case/case.ts';
import type { OperatingPoint } from '../case/operating-point.ts';
import { caseAt, type Profile } from '../case/profile.ts';
import { economicsOf } from '../model/elements/generator.ts';
import { flowViolations, loadingAndVoltageOf } from '../model/limits.ts';
import { hasDispatch } from '../problems/dispatch/result.ts';
import { solve } from '../problems/solve.ts';
import { type Approach, APPROACHES, type SteadyResult, type SteadyState, type StudiedStretch } from './result.ts';
import type { Stretch } from './stretches.ts';

/** One column of the paper's Table I. Each search starts from the case's topology, with any number of operations. */
export function studyStretch(grid: GridCase, profile: Profile, stretch: Stretch, timeLimitS: number): StudiedStretch {
  const loaded = caseAt(grid, profile, stretch.fromS);
  const resultOf = (approach: Approach): SteadyResult => {
    if (approach.method === 'local-droop') {
      const flow = hasAcNetwork(grid) ? acDcFlowOrDiagnosis(loaded) : droopFlow(loaded, caseSetPoints(grid));
      if (isDiagnosis(flow)) return { ...approach, status: 'not-found', diagnosis: flow };
      const state = steadyState(loaded, flow);
      // The AC/DC flow leaves only that load unserved which no dispatch of this topology serves either.
      const isServed = hasAcNetwork(grid) || state.violations.every(({ quantity }) => quantity !== 'unserved-load');
      if (state.lowestVoltage && isServed) return { ...approach, status: 'feasible', ...state };
      return { ...approach, status: 'not-found', diagnosis: deadIslandsDiagnosis(flow.deadBusIds) };
    }
    const result = solve(loaded, { static: approach.method === 'static', margin: approach.margin, timeLimitS });
    if (!hasDispatch(result)) return { ...approach, status: result.status, diagnosis: result.diagnosis };
    return { ...approach, status: result.status, ...steadyState(loaded, result), heldBand: result.heldBand };
  };
  const loads = [...loaded.loads, ...(loaded.acLoads ?? [])];
  return { ...stretch, loadMw: loads.reduce((sum, { pMw }) => sum + pMw, 0), methods: APPROACHES.map(resultOf) };
}

function steadyState(grid: GridCase, point: OperatingPoint): SteadyState {
  const { lossMw, lines, acBranches = [], acBuses = [] } = point;
  const shuntsMw = acBuses.reduce((sum, { vPu }, bus) => sum + (grid.acBuses?.[bus].shuntMw ?? 0) * vPu ** 2, 0);
  const lineLossMw = [...lines, ...acBranches].reduce((sum, { fromMw, toMw }) => sum + fromMw + toMw, shuntsMw);
  return {
    lossMw,
    ...economicsOf(grid, point.generators),
    openLineIds: lines.filter(({ closed }) => !closed).map(({ id }) => id),
    converterShare: lossMw > 0 ? Math.max(0, 1 - lineLossMw / lossMw) : 0,
    ...loadingAndVoltageOf(grid, point),
    violations: flowViolations(grid, point),
  };
}
