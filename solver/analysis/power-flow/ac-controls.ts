import { canFormGrid, DEGREE } from '../../case/ac-case.ts';
import { significant } from '../../case/units.ts';
import type { PolarVoltage } from '../../model/elements/ac-branch.ts';
import type { WholeStation } from '../../model/elements/whole-station.ts';
import type { AcModel } from '../../model/equations/ac-networks.ts';
import type { Network } from '../../model/network.ts';
import { times, type Variable } from '../../numerics/affine.ts';
import type { NonlinearProgram } from '../../numerics/nonlinear/program.ts';
import { addEqualShares } from './equal-shares.ts';

/** Who controls what. Generators are by their place in the AC network. */
export interface AcControls {
  /** The stations that form an island, as told or for want of a generator, and so carry whatever it takes. */
  forming: Set<number>;
  /** The generators that balance an island. */
  slacks: Set<number>;
  /** For each bus whose voltage generators hold, those generators. In the program the first gives all their reactive power. */
  voltageHolders: number[][];
}

interface Context {
  dc: Network;
  ac: AcModel;
  program: NonlinearProgram;
  notes: string[];
}

/** The controls of the AC networks in a power flow. With `sharesSlack`, the generators of an island balance it together. */
export function addAcControls(context: Context, sharesSlack: boolean): AcControls {
  const islands = context.ac.network.islands.map((island) => addBalancing(context, island, sharesSlack));
  const forming = new Set(islands.flatMap(({ formers }) => formers));
  const slacks = new Set(islands.flatMap(({ slacks }) => slacks));
  return { forming, slacks, voltageHolders: addVoltageControls(context, forming, slacks) };
}

/** Fixes the angles and the active powers of one island. */
function addBalancing(
  context: Context,
  island: readonly number[],
  sharesSlack: boolean,
): { slacks: number[]; formers: number[] } {
  const { dc, ac, program, notes } = context;
  const { acBuses = [] } = dc.grid;
  const { nodes, generators, stationNodes } = ac.network;
  const members = new Set(island);
  const units = [...generators.keys()].filter((at) => members.has(generators[at].node));
  const stations = [...stationNodes.keys()].filter((at) => members.has(stationNodes[at]));
  const candidates = units.filter((at) => canFormGrid(generators[at].unit));
  const references = island.filter((node) => acBuses[node].reference);

  const slacks = references.flatMap((node) => candidates.find((at) => generators[at].node === node) ?? []);
  const slackNodes = slacks.map((at) => generators[at].node);
  const formers = stations.filter(
    (at) => dc.stations[at].converter.ac?.forming && !slackNodes.includes(stationNodes[at]),
  );
  if (formers.length === 0 && candidates.length === 0) {
    const former = largest(
      stations,
      context,
      (at) => stationNodes[at],
      (at) => {
        const { control, pMaxMw } = dc.stations[at].converter;
        return control === 'voltage' ? 0 : pMaxMw;
      },
    );
    formers.push(former);
    notes.push(
      `${dc.stations[former].converter.id} alone can balance its AC island, so it acts as the slack, whatever its set-point.`,
    );
  } else if (formers.length === 0 && slacks.length === 0) {
    const slack = largest(
      candidates,
      context,
      (at) => generators[at].node,
      (at) => generators[at].unit.pMaxMw,
    );
    slacks.push(slack);
    if (!sharesSlack)
      notes.push(`${generators[slack].unit.id} balances its AC island, which has no generator at a reference bus.`);
  }
  for (const parallel of byNode(formers, (at) => stationNodes[at])) shareAmong(context, parallel, 'p');

  const weights = units.map((at) => {
    const { pMaxMw, slackWeight = 0 } = generators[at].unit;
    return sharesSlack ? Math.max(pMaxMw, 0) : slackWeight;
  });
  const mostWeight = weights.reduce((most, weight) => Math.max(most, weight), 0);
  const shortfall = formers.length === 0 && mostWeight > 0 ? program.variable() : undefined;
  units.forEach((at, place) => {
    const [{ p }, setP] = [ac.generators[at], (generators[at].unit.setPMw ?? 0) / dc.baseMw];
    if (shortfall) program.equal([p, times(-weights[place] / mostWeight, shortfall)], setP);
    else if (!slacks.includes(at)) fix(program, p, setP);
  });

  const anchors = [...slackNodes, ...formers.map((at) => stationNodes[at])];
  const fixed = anchors.length > 0 ? anchors : [references[0] ?? island[0]];
  const turn = nodes[fixed[0]].fixedAngle - (acBuses[fixed[0]].startAngleDeg ?? 0) * DEGREE;
  for (const node of island) {
    const { startVPu = 1, startAngleDeg = 0 } = acBuses[node];
    program.start[voltageAt(ac, node).v.index] = startVPu;
    program.start[voltageAt(ac, node).angle.index] = startAngleDeg * DEGREE + turn;
  }
  for (const node of shortfall ? [fixed[0]] : fixed) fix(program, voltageAt(ac, node).angle, nodes[node].fixedAngle);
  return { slacks, formers };
}

/** Generators hold a bus's voltage before converters do, at the set-point of the first. Returns those generators by bus. */
function addVoltageControls(context: Context, forming: ReadonlySet<number>, slacks: ReadonlySet<number>): number[][] {
  const { dc, ac, program } = context;
  const { acBuses = [] } = dc.grid;
  const { generators, stationNodes } = ac.network;
  const heldNodes = new Set<number>();
  const hold = (node: number, setPoints: (number | undefined)[]): void => {
    heldNodes.add(node);
    fix(program, voltageAt(ac, node).v, setPoints.find(Boolean) ?? acBuses[node].startVPu ?? 1);
  };

  const holding: number[] = [];
  generators.forEach(({ unit: { setVPu, setPMw = 0, mvarPerMw = 0, setQMvar = mvarPerMw * setPMw } }, at) => {
    if (setVPu !== undefined || slacks.has(at)) holding.push(at);
    else fix(program, ac.generators[at].q, setQMvar / dc.baseMw);
  });
  const voltageHolders = byNode(holding, (at) => generators[at].node);
  for (const holders of voltageHolders) {
    const setPoints = holders.map((at) => generators[at].unit.setVPu);
    hold(generators[holders[0]].node, setPoints);
    for (const at of holders.slice(1)) fix(program, ac.generators[at].q, 0);
  }

  const holdingStations: number[] = [];
  ac.stations.forEach((station, at) => {
    if (!station) return;
    const { setVPu, setQMvar = 0 } = dc.stations[at].converter.ac ?? {};
    if ((forming.has(at) || setVPu !== undefined) && !heldNodes.has(stationNodes[at])) holdingStations.push(at);
    else program.equal(station.grid.q, setQMvar / dc.baseMw);
  });
  for (const parallel of byNode(holdingStations, (at) => stationNodes[at])) {
    const setPoints = parallel.map((at) => dc.stations[at].converter.ac?.setVPu);
    hold(stationNodes[parallel[0]], setPoints);
    shareAmong(context, parallel, 'q');
  }
  return voltageHolders;
}

function shareAmong({ dc, ac, program }: Context, stations: readonly number[], part: 'p' | 'q'): void {
  const powerOf = (at: number): WholeStation['grid'] => (ac.stations[at] as WholeStation).grid;
  addEqualShares(
    program,
    stations.map((at) => ({ converter: dc.stations[at].converter, power: powerOf(at)[part] })),
  );
}

function byNode(items: readonly number[], nodeOf: (item: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  for (const item of items) groups.set(nodeOf(item), [...(groups.get(nodeOf(item)) ?? []), item]);
  return [...groups.values()];
}

function voltageAt({ voltages }: AcModel, node: number): PolarVoltage {
  return voltages[node] as PolarVoltage;
}

function fix(program: NonlinearProgram, variable: Variable, value: number): void {
  program.narrow(variable, value, value);
}

/**
 * Of several as large, the one at the most strongly connected bus, then with most converter capacity there, and then with
 * most load. So their order in the file decides only between buses that are alike.
 */
function largest(
  items: readonly number[],
  { dc, ac }: Context,
  nodeOf: (item: number) => number,
  sizeOf: (item: number) => number,
): number {
  const { nodes, branches, stationNodes } = ac.network;
  const admittanceAt = (node: number): number =>
    branches
      .filter(({ from, to, closed }) => closed && (from === node || to === node))
      .reduce((sum, { r, x }) => sum + 1 / Math.hypot(r, x), 0);
  const capacityAt = (node: number): number =>
    dc.stations.reduce((sum, { converter }, at) => (stationNodes[at] === node ? sum + converter.pMaxMw : sum), 0);
  const ofBus = [admittanceAt, capacityAt, (node: number): number => nodes[node].pLoad];
  let best = items;
  for (const measure of [sizeOf, ...ofBus.map((measureAt) => (item: number) => measureAt(nodeOf(item)))]) {
    const values = best.map((item) => significant(measure(item), 12));
    const most = Math.max(...values);
    best = best.filter((_, at) => values[at] === most);
  }
  return best[0];
}
