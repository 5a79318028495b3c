import { DEGREE } from '../../case/ac-case.ts';
import type { GridCase } from '../../case/case.ts';
import type { SetPoint } from '../../case/operating-point.ts';
import { conductorCaseOf, describesBipoles } from '../../case/poles.ts';
import { singleLinePoint } from '../../case/single-line.ts';
import { TOLERANCE_PU } from '../../case/tolerance.ts';
import { listSome } from '../../case/wording.ts';
import { networkOf } from '../../model/compile.ts';
import type { PolarVoltage } from '../../model/elements/ac-branch.ts';
import { droopPieces, offDroop } from '../../model/elements/droop.ts';
import { canRegulate } from '../../model/elements/station.ts';
import type { AcModel } from '../../model/equations/ac-networks.ts';
import { type BaseCase, baseCaseOf } from '../../model/equations/base-case.ts';
import { flatEstimate } from '../../model/equations/estimate.ts';
import { voltageOf } from '../../model/equations/returns.ts';
import { flowViolations } from '../../model/limits.ts';
import { dcIslandsOf, type Network } from '../../model/network.ts';
import { minus, times, type Variable } from '../../numerics/affine.ts';
import type { Deadline } from '../../numerics/deadline.ts';
import { type Expression, less, scaled } from '../../numerics/nonlinear/expression.ts';
import { solveNonlinear } from '../../numerics/nonlinear/interior-point.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import type { Flow } from './result.ts';
import { caseSetPoints } from './set-points.ts';

/** A power flow, with what had to be chosen because the case does not say. */
export interface AcDcFlow extends Flow {
  notes: string[];
}

/**
 * The AC/DC power flow at the case's own schedule, or with the converters' DC side on `setPoints`. Nothing stops at a
 * limit: `flowViolations` names what is overloaded. Undefined if no steady state is found.
 */
export function acDcFlow(
  grid: GridCase,
  { setPoints, deadline }: { setPoints?: readonly SetPoint[]; deadline?: Deadline } = {},
): AcDcFlow | undefined {
  if (describesBipoles(grid)) {
    const flow = acDcFlow(conductorCaseOf(grid), { setPoints, deadline });
    return flow && singleLinePoint(grid, flow);
  }
  const flat = {
    ...grid,
    acBuses: grid.acBuses?.map((bus) => ({ ...bus, startAngleDeg: 0, startVPu: bus.reference ? bus.startVPu : 1 })),
  };
  return (
    flowFrom(grid, setPoints, false, deadline) ??
    // The voltages in a file are often left from another state.
    flowFrom(flat, setPoints, false, deadline) ??
    (setPoints ? undefined : flowFrom(flat, undefined, true, deadline))
  );
}

function flowFrom(
  grid: GridCase,
  setPoints: readonly SetPoint[] | undefined,
  sharesSlack: boolean,
  deadline?: Deadline,
): AcDcFlow | undefined {
  const isOff = (index: number): boolean => setPoints?.[index].control === 'off';
  const converters = grid.converters.map((converter, index) =>
    isOff(index) ? { ...converter, inService: false } : converter,
  );
  const network = networkOf({ ...grid, converters });
  const base = baseCaseOf(network, flatEstimate(network));
  const notes = sharesSlack ? [SHARED_SLACK] : [];
  const forming = base.ac ? addAcControls(network, base.program, base.ac, sharesSlack, notes) : new Set<number>();
  addDcControls(network, base, forming, setPoints, notes);

  const { solution } = solveNonlinear(base.program, { deadline, firstMu: FIRST_MU });
  if (!solution) return undefined;
  const point = base.pointAt(solution);
  const deadBusIds = point.buses.filter(({ vPu }) => vPu === 0).map(({ id }) => id);
  const unserved = flowViolations(grid, point).filter(({ quantity }) => quantity === 'unserved-load');
  return { ...point, deadBusIds, cutOffMw: unserved.reduce((sum, { value }) => sum + value, 0), notes };
}

const SHARED_SLACK =
  'The schedule has no steady state as it stands, with one generator balancing each AC island. In this one, all generators of an island share what it leaves over, by their size.';

/** The equations leave nothing to choose, so the barrier need only keep voltages from collapsing. */
const FIRST_MU = 1e-6;

/** Returns the stations that form an island, as told or for want of a generator, and so carry whatever it takes. */
function addAcControls(
  dc: Network,
  program: NonlinearProgram,
  ac: AcModel,
  sharesSlack: boolean,
  notes: string[],
): Set<number> {
  const { grid, baseMw } = dc;
  const { acBuses = [] } = grid;
  const { nodes, generators, stationNodes, islands } = ac.network;
  const voltageAt = (node: number): PolarVoltage => ac.voltages[node] as PolarVoltage;
  const fix = (variable: Variable, value: number): void => program.narrow(variable, value, value);
  const [slacks, forming] = [new Set<number>(), new Set<number>()];
  const shortfalls = new Map<number, Variable>();

  for (const island of islands) {
    const members = new Set(island);
    const units = [...generators.keys()].filter((unit) => members.has(generators[unit].node));
    const references = island.filter((node) => acBuses[node].reference);
    const atReferences = references.flatMap((node) => units.find((unit) => generators[unit].node === node) ?? []);
    for (const unit of atReferences) slacks.add(unit);
    const stations = [...stationNodes.keys()].filter((station) => members.has(stationNodes[station]));
    const formers = stations.filter((station) => dc.stations[station].converter.ac?.forming);
    if (formers.length > 0) {
      for (const former of formers) forming.add(former);
    } else if (units.length === 0) {
      const former = largest(stations, (station) => {
        const { control, pMaxMw } = dc.stations[station].converter;
        return control === 'voltage' ? 0 : pMaxMw;
      });
      forming.add(former);
      notes.push(
        `${dc.stations[former].converter.id} alone can balance its AC island, so it carries what that takes, whatever its set-point.`,
      );
    } else if (atReferences.length === 0) {
      const slack = largest(units, (unit) => generators[unit].unit.pMaxMw);
      slacks.add(slack);
      if (!sharesSlack)
        notes.push(`${generators[slack].unit.id} balances its AC island, which has no generator at a reference bus.`);
    }
    const isShared = sharesSlack && formers.length === 0;
    if (isShared && units.length > 0) {
      const shortfall = program.variable();
      for (const unit of units) shortfalls.set(unit, shortfall);
    }
    const anchors = [...atReferences.map((unit) => generators[unit].node), ...formers.map((at) => stationNodes[at])];
    const zeros = anchors.length > 0 ? anchors : [references[0] ?? island[0]];
    const turn = nodes[zeros[0]].fixedAngle - (acBuses[zeros[0]].startAngleDeg ?? 0) * DEGREE;
    for (const node of island) {
      const { startVPu = 1, startAngleDeg = 0 } = acBuses[node];
      program.start[voltageAt(node).v.index] = startVPu;
      program.start[voltageAt(node).angle.index] = startAngleDeg * DEGREE + turn;
    }
    for (const node of isShared ? [zeros[0]] : zeros) fix(voltageAt(node).angle, nodes[node].fixedAngle);
  }

  // The first to ask for it holds a bus's voltage, and any others share its reactive power by their size.
  const holders = new Map<number, { q: Expression; size: number }>();
  const holdVoltage = (node: number, vPu: number | undefined, q: Expression, size: number): void => {
    const first = holders.get(node);
    if (first) return void program.equal(less(q, scaled(size / first.size, first.q)));
    holders.set(node, { q, size });
    fix(voltageAt(node).v, vPu ?? acBuses[node].startVPu ?? 1);
  };
  generators.forEach(({ node, unit }, at) => {
    const {
      setPMw = 0,
      mvarPerMw = 0,
      setQMvar = mvarPerMw * setPMw,
      setVPu,
      qMinMvar = -baseMw,
      qMaxMvar = baseMw,
    } = unit;
    const { p, q } = ac.generators[at];
    const shortfall = shortfalls.get(at);
    if (shortfall) program.equal([p, times(-Math.max(unit.pMaxMw, 0) / baseMw, shortfall)], setPMw / baseMw);
    else if (!slacks.has(at)) fix(p, setPMw / baseMw);
    if (setVPu === undefined && !slacks.has(at)) fix(q, setQMvar / baseMw);
    else holdVoltage(node, setVPu, [q], Math.max(qMaxMvar - qMinMvar, TOLERANCE_PU * baseMw));
  });
  ac.stations.forEach((station, at) => {
    const { setVPu, setQMvar = 0 } = dc.stations[at].converter.ac ?? {};
    if (!station) return;
    const holds = forming.has(at) || (setVPu !== undefined && !holders.has(stationNodes[at]));
    if (holds) holdVoltage(stationNodes[at], setVPu, station.grid.q, 1);
    else program.equal(station.grid.q, setQMvar / baseMw);
  });
  return forming;
}

function addDcControls(
  network: Network,
  base: BaseCase,
  forming: ReadonlySet<number>,
  given: readonly SetPoint[] | undefined,
  notes: string[],
): void {
  const { grid, baseMw, stations } = network;
  const { program } = base;
  const setPoints = given ?? caseSetPoints(grid);
  const followers = [...stations.keys()].filter(
    (at) => !forming.has(at) && (stations[at].converter.ac || canRegulate(stations[at])),
  );
  for (const island of dcIslandsOf(network)) {
    const members = new Set(island);
    const here = followers.filter((at) => members.has(stations[at].node));
    const hasNoSlack = here.length > 0 && here.every((at) => setPoints[stations[at].index].control === 'power');
    if (hasNoSlack) {
      const ids = listSome(here.map((at) => stations[at].converter.id));
      notes.push(`No converter holds the DC voltage, so ${ids} share what the schedule leaves over by droop.`);
    }
    for (const at of here) {
      const { index, converter } = stations[at];
      const { pDc, net } = base.stations[at];
      const whole = given ? undefined : base.ac?.stations[at];
      const { control, vPu, pDcMw } = setPoints[index];
      const { setPMw, droopSetPAcMw } = converter.ac ?? {};
      const isSetOnAcSide = control === 'power' && (setPMw !== undefined || converter.setPDcMw === undefined);
      if (net) program.release(net);
      // How much more it puts into the DC grid than it is set to, at the place where its control measures that.
      let excess: Expression = [pDc, -pDcMw / baseMw];
      if (whole && isSetOnAcSide) excess = less([(setPMw ?? 0) / baseMw], whole.grid.p);
      else if (whole && droopSetPAcMw !== undefined) excess = less([droopSetPAcMw / baseMw], whole.terminal.p);

      const offset = minus(voltageOf(stations[at], base.v), vPu);
      if (control === 'voltage') program.equal([offset]);
      else if (control === 'power' && !hasNoSlack) program.equal(excess);
      else program.equal(offDroop(droopPieces(setPoints[index], baseMw / grid.baseMva), offset, excess));
    }
  }
}

function largest(items: readonly number[], sizeOf: (item: number) => number): number {
  return items.reduce((best, item) => (sizeOf(item) > sizeOf(best) ? item : best));
}
