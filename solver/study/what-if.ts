import { contingenciesWithin, type Contingency, rankContingencies } from '../analysis/contingency/contingencies.ts';
import { isDiagnosis } from '../analysis/diagnosis.ts';
import { acDcFlowOrDiagnosis } from '../analysis/power-flow/ac-dc-flow.ts';
import { droopFlow } from '../analysis/power-flow/droop-flow.ts';
import { caseSetPoints, setPointsThrough } from '../analysis/power-flow/set-points.ts';
import { suppliedPart } from '../analysis/power-flow/supply.ts';
import { type GridCase, hasAcNetwork } from '../case/case.ts';
import type { ConductorCase, DcLayer } from '../case/forms.ts';
import type { Economics, OperatingPoint, SetPoint, Violation } from '../case/operating-point.ts';
import { conductorCaseOf } from '../case/poles.ts';
import { topologyOf, withTopology } from '../case/topology.ts';
import { dcLayerOf, type Transfer, transfersAt, withTransfers } from '../model/dc-layer.ts';
import { economicsOf } from '../model/elements/generator.ts';
import { type Extremes, flowViolations, loadingAndVoltageOf, worstFirst } from '../model/limits.ts';
import { Deadline } from '../numerics/deadline.ts';
import { hasDispatch, type SolveOptions, type SolveResult } from '../problems/dispatch/result.ts';
import { emergencyDispatch } from '../problems/emergency/emergency.ts';
import { isIdle } from '../problems/idle.ts';
import { solveByConductor } from '../problems/solve.ts';
import type { Approach } from './result.ts';

/** One of the paper's approaches, or a power flow on given set-points. A converter that has none follows the case. */
export type StudyMethod = Approach | { method: 'held'; setPoints: SetPoint[] };

export interface WhatIfOptions extends Pick<SolveOptions, 'maxOperations' | 'exempt'> {
  /** For an optimum, and as long again for its outages. */
  timeLimitS: number;
}

export interface WhatIf {
  /** `flow`: nothing was optimised. `emergency`: no feasible dispatch was found, and this one has the least violation. */
  status: SolveResult['status'] | 'flow' | 'emergency';
  notes: string[];
  state?: WhatIfState;
}

/** Of a bipole, conductor by conductor. */
export interface WhatIfState extends Extremes, Partial<Economics> {
  point: OperatingPoint;
  cutOffMw: number;
  /** Worst first. */
  violations: Violation[];
  /** Nothing flows on the DC grid. */
  idle: boolean;
  heldBand?: number;
  /** With AC networks. */
  transfers?: Transfer[];
  /** The DC layer on the point's topology, and what its converters hold through an outage. */
  layer: DcLayer;
  setPoints: SetPoint[];
  /** Worst first; absent where time ran out. */
  contingencies?: Contingency[];
}

interface Found extends Pick<WhatIf, 'status'> {
  notes?: string[];
  point?: OperatingPoint & { setPoints?: SetPoint[]; cutOffMw?: number; heldBand?: number };
}

/** Where a grid stands when it is run in one way, and what each outage would do to it there. */
export function whatIf(given: GridCase, way: StudyMethod, options: WhatIfOptions): WhatIf {
  const grid = conductorCaseOf(given);
  const found =
    way.method === 'static' || way.method === 'topology' ? optimum(given, grid, way, options) : flow(grid, way);
  const { status, notes = [], point } = found;
  if (!point) return { status, notes };

  const switched = withTopology(grid, topologyOf(point));
  const transfers = hasAcNetwork(grid) ? transfersAt(switched, point) : undefined;
  const layer = transfers ? withTransfers(dcLayerOf(switched), transfers) : dcLayerOf(switched);
  const setPoints = point.setPoints ?? setPointsThrough(layer, point);
  const contingencies = contingenciesWithin(layer, setPoints, new Deadline(1000 * options.timeLimitS));
  const state = {
    point,
    ...loadingAndVoltageOf(switched, point),
    ...economicsOf(grid, point.generators),
    // A DC grid's optimum knows only of the supplied part.
    cutOffMw: (transfers && point.cutOffMw) ?? droopFlow(layer, setPoints).cutOffMw,
    violations: worstFirst(flowViolations(switched, point)),
    idle: isIdle(grid, point),
    heldBand: point.heldBand,
    transfers,
    layer,
    setPoints,
    contingencies: contingencies && rankContingencies(contingencies),
  };
  return { status, notes, state };
}

function flow(grid: GridCase, way: StudyMethod): Found {
  const held = way.method === 'held' ? withHeld(dcLayerOf(grid), way.setPoints) : undefined;
  if (hasAcNetwork(grid)) {
    const point = acDcFlowOrDiagnosis(grid, { setPoints: held });
    return isDiagnosis(point)
      ? { status: 'not-found', notes: [point.message] }
      : { status: 'flow', notes: point.notes, point };
  }
  const setPoints = held ?? caseSetPoints(grid);
  return { status: 'flow', point: { ...droopFlow(grid, setPoints), setPoints } };
}

/** The case has the last word on who is in service and on the shape of each droop. */
function withHeld(layer: GridCase, held: readonly SetPoint[]): SetPoint[] {
  const byId = new Map(held.map((setPoint) => [setPoint.id, setPoint]));
  return caseSetPoints(layer).map((own) => {
    const { control, vPu, pDcMw } = byId.get(own.id) ?? own;
    return own.control === 'off' || control === 'off' ? own : { ...own, control, vPu, pDcMw };
  });
}

function optimum(given: GridCase, grid: ConductorCase, { method, margin }: Approach, options: WhatIfOptions): Found {
  const isStatic = method === 'static';
  const isDc = !hasAcNetwork(grid);
  // A search may yet reach a dead island by closing a line, so it has the whole grid first.
  const supplied = isDc ? suppliedPart(grid) : grid;
  let result = solveByConductor(isStatic && supplied !== grid ? supplied : given, {
    ...options,
    static: isStatic,
    margin,
  });
  if (!hasDispatch(result) && !isStatic && supplied !== grid)
    result = solveByConductor(supplied, { ...options, margin });
  if (hasDispatch(result)) return { status: result.status, notes: result.notes, point: result };

  // With the paper's margin, the margin alone may be what is infeasible.
  const point = isDc && margin !== 'paper' ? emergencyDispatch(supplied, options) : undefined;
  const { status, notes = [], diagnosis } = result;
  return point
    ? { status: 'emergency', notes, point }
    : { status, notes: diagnosis ? [diagnosis.message, ...notes] : notes };
}
