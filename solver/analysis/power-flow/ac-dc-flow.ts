import type { AcGenerator } from '../../case/ac-case.ts';
import type { GridCase } from '../../case/case.ts';
import { deEnergisedOf, describeDeEnergised, energisedPart } from '../../case/energisation.ts';
import type { OperatingPoint, SetPoint } from '../../case/operating-point.ts';
import { conductorCaseOf, describesBipoles } from '../../case/poles.ts';
import { singleLinePoint } from '../../case/single-line.ts';
import { toleranceMwOf } from '../../case/tolerance.ts';
import { listSome } from '../../case/wording.ts';
import { networkOf } from '../../model/compile.ts';
import { startAngles } from '../../model/equations/ac-networks.ts';
import { type BaseCase, baseCaseOf } from '../../model/equations/base-case.ts';
import { flatEstimate } from '../../model/equations/estimate.ts';
import { softenBalances } from '../../model/equations/mismatches.ts';
import { flowViolations } from '../../model/limits.ts';
import type { Network } from '../../model/network.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import type { LocalOptimum } from '../../numerics/nonlinear/iterate.ts';
import { type Diagnosis, diagnosisOf, isDiagnosis } from '../diagnosis.ts';
import { type AcControls, addAcControls } from './ac-controls.ts';
import { addDcControls } from './dc-controls.ts';
import { shareReactivePower } from './reactive-sharing.ts';
import type { Flow } from './result.ts';
import { withConvertersOff } from './set-points.ts';

/** A power flow, with what had to be chosen because the case does not say. */
export interface AcDcFlow extends Flow {
  notes: string[];
}

interface FlowOptions {
  setPoints?: readonly SetPoint[];
  deadline?: Deadline;
}

interface Equations {
  network: Network;
  base: BaseCase;
  controls?: AcControls;
  notes: string[];
}

interface Solved {
  point: OperatingPoint;
  notes: string[];
  /** The generators that hold a voltage only beyond a reactive limit, each with that limit. Slacks are exempt. */
  beyondLimitMvar: Map<AcGenerator, number>;
}

/**
 * The AC/DC power flow at the case's own schedule, or with the converters' DC side on `setPoints`. Nothing stops at a
 * limit, unless the case has `enforceQLimits`: `flowViolations` names what is overloaded. Undefined if no steady state is found.
 */
export function acDcFlow(grid: GridCase, options: FlowOptions = {}): AcDcFlow | undefined {
  const flow = acDcFlowOrDiagnosis(grid, options);
  return isDiagnosis(flow) ? undefined : flow;
}

/** The same, with the reason where no steady state is found. */
export function acDcFlowOrDiagnosis(grid: GridCase, options: FlowOptions = {}): AcDcFlow | Diagnosis {
  if (describesBipoles(grid)) {
    const flow = acDcFlowOrDiagnosis(conductorCaseOf(grid), options);
    return isDiagnosis(flow) ? flow : singleLinePoint(grid, flow);
  }
  const running = energisedPart(withConvertersOff(grid, options.setPoints));
  const solved = withinReactiveLimits(running, options);
  if (isDiagnosis(solved)) return solved;
  const { point } = solved;
  const deadBusIds = point.buses.filter(({ vPu }) => vPu === 0).map(({ id }) => id);
  const unserved = flowViolations(grid, point).filter(({ quantity }) => quantity === 'unserved-load');
  const notes = [...describeDeEnergised(deEnergisedOf(running)), ...solved.notes];
  return { ...point, deadBusIds, cutOffMw: unserved.reduce((sum, { value }) => sum + value, 0), notes };
}

/** PV-PQ switching, as in MATPOWER and pandapower: all generators beyond a limit are put on it at once, and stay there. */
function withinReactiveLimits(grid: GridCase, options: FlowOptions, limitedIds: string[] = []): Solved | Diagnosis {
  const solved = flowFromAnyStart(grid, options);
  if (isDiagnosis(solved) || !grid.enforceQLimits) return solved;
  const { beyondLimitMvar, notes } = solved;
  if (beyondLimitMvar.size === 0) {
    if (limitedIds.length > 0) notes.push(`At a reactive limit, and not holding the voltage: ${listSome(limitedIds)}.`);
    return solved;
  }
  const acGenerators = grid.acGenerators?.map((unit) =>
    beyondLimitMvar.has(unit) ? { ...unit, setVPu: undefined, setQMvar: beyondLimitMvar.get(unit) } : unit,
  );
  const ids = [...beyondLimitMvar.keys()].map(({ id }) => id);
  return withinReactiveLimits({ ...grid, acGenerators }, options, [...limitedIds, ...ids]);
}

function flowFromAnyStart(grid: GridCase, options: FlowOptions): Solved | Diagnosis {
  const flat = {
    ...grid,
    acBuses: grid.acBuses?.map((bus) => ({ ...bus, startAngleDeg: 0, startVPu: bus.reference ? bus.startVPu : 1 })),
  };
  return (
    flowFrom(grid, false, options) ??
    // The voltages in a file are often left from another state.
    flowFrom(flat, false, options) ??
    (options.setPoints ? undefined : flowFrom(flat, true, options)) ??
    restoredFlow(flat, options)
  );
}

function flowFrom(grid: GridCase, sharesSlack: boolean, { setPoints, deadline }: FlowOptions): Solved | undefined {
  const equations = equationsOf(grid, sharesSlack, setPoints);
  const { solution } = solveNonlinear(equations.base.program, { deadline, firstMu: FIRST_MU });
  return solution && solvedAt(equations, solution);
}

/** The restoration phase: the state with the least mismatch. With none it is a steady state, and else it shows the place. */
function restoredFlow(grid: GridCase, { setPoints, deadline }: FlowOptions): Solved | Diagnosis {
  const equations = equationsOf(grid, false, setPoints);
  const mismatchesAt = softenBalances(equations.network, equations.base, 1);
  const { status, solution } = solveNonlinear(equations.base.program, { deadline, restartMu: RESTART_MU });
  if (!solution) return diagnosisOf(grid, 'flow', undefined, status === 'time-limit');
  const [solved, mismatches] = [solvedAt(equations, solution), mismatchesAt(solution.x)];
  if (mismatches.length === 0) return solved;
  const lowestVoltage = flowViolations(grid, solved.point)
    .filter(({ quantity, value, limit }) => ['ac-voltage', 'bus-voltage'].includes(quantity) && value < limit)
    .sort((one, other) => one.value - other.value)
    .slice(0, 1);
  return diagnosisOf(grid, 'flow', { mismatches, violations: lowestVoltage }, false);
}

function equationsOf(grid: GridCase, sharesSlack: boolean, setPoints: FlowOptions['setPoints']): Equations {
  const network = networkOf(grid);
  const base = baseCaseOf(network, flatEstimate(network));
  const { program, ac } = base;
  const notes = sharesSlack ? [SHARED_SLACK] : [];
  const controls = ac && addAcControls({ dc: network, ac, program, notes }, sharesSlack);
  if (ac) startAngles(program, ac);
  addDcControls(network, base, controls?.forming ?? new Set(), setPoints, notes);
  return { network, base, controls, notes };
}

function solvedAt({ network: { grid }, base, controls, notes }: Equations, solution: LocalOptimum): Solved {
  const { ac } = base;
  const solved: Solved = { point: base.pointAt(solution), notes, beyondLimitMvar: new Map() };
  if (!ac || !controls) return solved;
  for (const holders of controls.voltageHolders) {
    const generators = holders.map((at) => ac.network.generators[at]);
    const states = generators.map(({ index }) => solved.point.generators[grid.generators.length + index]);
    const units = generators.map(({ unit }) => unit);
    shareReactivePower(units, states[0].qMvar ?? 0).forEach((qMvar, place) => {
      states[place].qMvar = qMvar;
      const { qMinMvar = -Infinity, qMaxMvar = Infinity } = units[place];
      const allowedMvar = Math.min(Math.max(qMvar, qMinMvar), qMaxMvar);
      if (Math.abs(qMvar - allowedMvar) > toleranceMwOf(grid) && !controls.slacks.has(holders[place]))
        solved.beyondLimitMvar.set(units[place], allowedMvar);
    });
  }
  return solved;
}

const SHARED_SLACK =
  'The schedule has no steady state as it stands, with one generator balancing each AC island. In this one, all generators of an island share the imbalance, by their size.';

/** The equations leave nothing to choose, so the barrier need only keep voltages from collapsing. */
const FIRST_MU = 1e-6;
const RESTART_MU = 1e-4;
