import { excessOver, imposeGivingWay } from '../elements/limit.ts';
import { minus, times } from '../numerics/affine.ts';
import type { Deadline } from '../numerics/deadline.ts';
import { solveNonlinear } from '../numerics/nonlinear/interior-point.ts';
import { voltageOf } from '../opf/exact-returns.ts';
import { checkedAt, dispatchProgram } from '../opf/exact.ts';
import {
  type HeldSetPoint,
  type Regime,
  addHeldState,
  estimateOfSettled,
  isSameRegime,
  regimesOf,
} from '../opf/held-state.ts';
import type { Problem } from '../opf/problem.ts';
import { type Checked, estimateOf } from '../opf/recover.ts';
import { type Contingency, type OutageRef, compareInTurn } from './contingencies.ts';
import { type Broken, type GridState, Screening, type SecuritySettings, keyOf } from './screening.ts';

/** A dispatch that is as secure as its topology allows, by the droop power flow. */
export interface Secured {
  point: Checked;
  /** Of every outage that is not exempt. */
  contingencies: Contingency[];
  /** The share of the band over which the intact grid keeps its limits, and over which every outage that is withstood does too. */
  heldBand: number;
  secureBand: number;
  /** The outages that had to be held back, which is where a like topology should start. */
  binding: OutageRef[];
}

export interface Hints {
  /** Outages that probably bind. */
  likely?: readonly OutageRef[];
  /** A dispatch is of no use past this objective, or if it leaves more outages than this insecure. */
  cutoffMw?: number;
  mostInsecure?: number;
}

/** A state whose limits the dispatch has been found to break. */
interface Scenario extends GridState {
  /** It cannot be kept along with the others, so an outage's excess is only lessened, and a corner is dropped. */
  isGivenUp: boolean;
  /** The last solve's regimes, and how often each converter's has changed. */
  regimes?: Map<number, Regime>;
  changes: Map<number, number>;
  /** The places of the limits that it has come near. The others are left out. */
  watched: Set<number>;
  /** By the last solve: how far past its limits it had to go, and whether they held the dispatch back. */
  excess: number;
  binds: boolean;
  /** How many solves running have left it an excess. */
  failures: number;
}

/**
 * What an excess of one `excessUnit` costs, in units of the base power. Each is worth more than any saving. An outage comes
 * before the band, the intact grid's band before an outage's, and what can be kept before what can only be lessened.
 */
const EXCESS_PRICE = { outage: 1000, intactBand: 300, outageBand: 100, givenUp: 10 };
/** States are held this far inside their limits, in `excessUnit`, for the solver's own accuracy. */
const PAD = 1e-5;
/** A limit is watched once it is less than this far off. */
const NEAR = 0.35;
/** A converter whose regime has changed this often is at a corner of its characteristic, and is kept from going round it. */
const CHANGES_BEFORE_CONFINING = 2;
/** An excess is put down to the regimes for so many solves, while those still change. */
const MOST_FAILURES = 3;
const PARDONABLE_EXCESS = 0.02;
const MOST_ROUNDS = 24;
/** Few outages bind, and the worst often take others with them. */
const MOST_NEW_SCENARIOS = 12;
/** A round that gains less than this share is the last, once nothing is left to mend. */
const LEAST_GAIN = 1e-3;
const SOLVER = { firstMu: 1e-2, lastMu: 1e-8 };

/**
 * From the best dispatch of the problem's own topology to the best that withstands every outage. States are added as the
 * droop power flow finds them broken, and it has the last word. Gives up, with nothing, once it would be of no use.
 */
export function secureDispatch(
  problem: Problem,
  start: Checked,
  settings: SecuritySettings,
  deadline: Deadline,
  { likely = [], cutoffMw = Infinity, mostInsecure = Infinity }: Hints = {},
): Secured | undefined {
  const scenarios = new Map<string, Scenario>();
  const add = ({ outage, corner }: GridState): void => {
    const scenario = {
      outage,
      corner,
      isGivenUp: false,
      changes: new Map(),
      watched: new Set<number>(),
      excess: 0,
      binds: false,
      failures: 0,
    };
    if (!scenarios.has(keyOf(scenario))) scenarios.set(keyOf(scenario), scenario);
  };
  // One corner given up is the whole band of its outage given up.
  const isGivenUp = ({ outage, corner }: GridState): boolean =>
    [...scenarios.values()].some(
      (each) => each.isGivenUp && !each.corner === !corner && keyOf({ outage }) === keyOf({ outage: each.outage }),
    );
  const modelled = (): Scenario[] => [...scenarios.values()].filter((each) => !each.corner || !isGivenUp(each));
  let screening = new Screening(problem, start, settings);
  let hasPardoned = false;
  let best: { screening: Screening; rank: number[] } | undefined;

  for (let round = 0; ; round++) {
    const haveMoved = reviseRegimes(screening, modelled());
    const hasGivenUp = giveUpWorst(modelled(), haveMoved);
    const outages = screening.brokenOutages();
    if (screening.insecureCount - outages.filter((state) => !isGivenUp(state)).length > mostInsecure) return undefined;
    // The band is looked at only once every outage is withstood or given up.
    const corners = outages.every(isGivenUp) ? screening.brokenCorners(deadline) : undefined;
    const broken = [...outages, ...(corners ?? [])];
    const unmended = broken.filter((state) => !isGivenUp(state));
    const merit = broken.reduce(
      (sum, state) => sum + EXCESS_PRICE.givenUp * state.excess,
      screening.point.objectiveMw / problem.baseMw,
    );
    const rank = [
      screening.insecureCount,
      corners ? Math.sign(corners.length) + Number(corners.some(({ outage }) => !outage)) : 3,
      merit,
    ];
    const hasGained = !best || compareInTurn(rank.with(2, merit * (1 + LEAST_GAIN)), best.rank) < 0;
    if (!best || compareInTurn(rank, best.rank) <= 0) best = { screening, rank };

    const isSettled = haveMoved.every(({ binds }) => !binds);
    if (isSettled && screening.point.objectiveMw >= cutoffMw && broken.length === unmended.length) return undefined;
    const isDone = unmended.length === 0 && !hasGivenUp && (isSettled || !hasGained);
    if (round === MOST_ROUNDS || deadline.hasPassed) break;
    if (isDone && (hasPardoned || !pardonSlightest(scenarios, outages))) break;
    hasPardoned ||= isDone;

    if (round === 0) for (const outage of likely) if (screening.canModel(outage)) add({ outage });
    unmended
      .filter((state) => !scenarios.has(keyOf(state)))
      .slice(0, MOST_NEW_SCENARIOS)
      .forEach(add);
    const point = solveWith(problem, screening, modelled(), deadline);
    if (!point) break;
    screening = new Screening(problem, point, settings);
  }
  const { point, contingencies } = best.screening;
  const binding = [...scenarios.values()].flatMap(({ outage, corner, binds }) =>
    outage && !corner && binds ? [outage] : [],
  );
  return { point, contingencies, ...best.screening.widestBands(deadline), binding };
}

/** How secure a dispatch is as it stands. */
export function securedAsItIs(
  problem: Problem,
  point: Checked,
  settings: SecuritySettings,
  deadline: Deadline,
): Secured {
  const screening = new Screening(problem, point, settings);
  return { point, contingencies: screening.contingencies, ...screening.widestBands(deadline), binding: [] };
}

function priceOf({ outage, corner, isGivenUp }: Scenario): number {
  return EXCESS_PRICE[isGivenUp ? 'givenUp' : !corner ? 'outage' : outage ? 'outageBand' : 'intactBand'];
}

/** Counts where the power flow disagrees with the last solve's regimes, and returns those scenarios. */
function reviseRegimes(screening: Screening, scenarios: readonly Scenario[]): Scenario[] {
  return scenarios.filter((scenario) => {
    const found = regimesOf(screening.stateOf(scenario), () => false);
    const moved = [...(scenario.regimes ?? [])].filter(
      ([index, regime]) => !regime.isConfined && !isSameRegime(regime, found.get(index)),
    );
    for (const [index] of moved) scenario.changes.set(index, (scenario.changes.get(index) ?? 0) + 1);
    return moved.length > 0;
  });
}

/** The slighter failures may have been traded for the worst, and get another chance once those are given up. */
function giveUpWorst(scenarios: readonly Scenario[], haveMoved: readonly Scenario[]): boolean {
  const failed = scenarios.filter(({ isGivenUp, failures }) => !isGivenUp && failures > 0);
  const worst = Math.max(...failed.map(({ excess }) => excess));
  const hopeless = failed.filter(
    (each) => each.failures >= MOST_FAILURES || (each.excess >= worst / 4 && !haveMoved.includes(each)),
  );
  for (const scenario of hopeless) scenario.isGivenUp = true;
  return hopeless.length > 0;
}

/** One that is missed by little may have been given up along with worse ones, and can be kept now that those are. */
function pardonSlightest(scenarios: ReadonlyMap<string, Scenario>, brokenOutages: readonly Broken[]): boolean {
  const slightest = brokenOutages.at(-1);
  const scenario = slightest && slightest.excess < PARDONABLE_EXCESS ? scenarios.get(keyOf(slightest)) : undefined;
  if (scenario) [scenario.isGivenUp, scenario.failures] = [false, 0];
  return scenario !== undefined;
}

function solveWith(
  problem: Problem,
  screening: Screening,
  scenarios: readonly Scenario[],
  deadline: Deadline,
): Checked | undefined {
  const base = dispatchProgram(problem, estimateOf(problem, screening.point));
  const { program } = base;
  const setPoints = new Map(
    screening.network.stations.map((station, at): [number, HeldSetPoint] => [
      station.index,
      { station, v: voltageOf(station, base.v), pDc: base.stations[at].pDc },
    ]),
  );
  const models = scenarios.map((scenario) => {
    const settled = screening.stateOf(scenario);
    scenario.regimes = regimesOf(settled, (index) => (scenario.changes.get(index) ?? 0) >= CHANGES_BEFORE_CONFINING);
    const { limits } = addHeldState(program, settled.network, estimateOfSettled(settled), setPoints, scenario.regimes);
    const excess = program.variable(0, Infinity, excessOver(limits, program.start) + 1e-2);
    limits.forEach((limit, place) => {
      if (excessOver([limit], program.start) > -NEAR) scenario.watched.add(place);
      if (scenario.watched.has(place)) imposeGivingWay(program, limit, minus(excess, PAD));
    });
    program.addCost([times(priceOf(scenario), excess)]);
    return limits.filter((_, place) => scenario.watched.has(place));
  });
  const solution = solveNonlinear(program, { ...SOLVER, deadline });
  if (!solution) return undefined;
  scenarios.forEach((scenario, at) => {
    scenario.excess = excessOver(models[at], solution.x);
    scenario.binds = scenario.excess > -2 * PAD;
    scenario.failures = scenario.excess > 0 ? scenario.failures + 1 : 0;
  });
  return checkedAt(problem, base, solution);
}
