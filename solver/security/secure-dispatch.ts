import { heldNetworkAt } from '../ac/dc-layer.ts';
import { imposeGivingWay } from '../elements/limit.ts';
import type { Settled } from '../flow/droop-flow.ts';
import { setPointsThrough } from '../flow/set-points.ts';
import type { SetPoint } from '../grid/operating-point.ts';
import { dcGridViolations, severityOf } from '../limits.ts';
import { type Network, networkOf } from '../network/network.ts';
import { type Variable, minus, times } from '../numerics/affine.ts';
import type { Deadline } from '../numerics/deadline.ts';
import { solveNonlinear } from '../numerics/nonlinear/interior-point.ts';
import { checkedAt, dispatchProgram } from '../opf/exact.ts';
import { type HeldSetPoint, addHeldState } from '../opf/held-state.ts';
import type { Problem } from '../opf/problem.ts';
import { type Checked, estimateOf } from '../opf/recover.ts';
import { Band, type Corner, fluctuationsOf } from '../opf/verified/band.ts';
import { worstCorners } from '../opf/verified/corners.ts';
import {
  type Contingency,
  type OutageRef,
  eachContingency,
  isSameOutage,
  isWithstood,
  without,
} from './contingencies.ts';

export interface SecuritySettings {
  /** Whether outages must be withstood at the corners of the load band too, as the verified margin asks. */
  holdsBand: boolean;
  exempt: readonly OutageRef[];
}

/** A dispatch that is as secure as its topology allows, by the droop power flow. */
export interface Secured {
  point: Checked;
  /** Of every outage that is not exempt. */
  contingencies: Contingency[];
  /** The share of the load band over which the intact grid, and every outage that is withstood, keeps its limits. */
  heldBand: number;
  /** The outages that had to be held back, which is where a like topology should start. */
  binding: OutageRef[];
}

/** A state whose limits the dispatch has been found to break. */
interface Scenario {
  outage?: OutageRef;
  corner?: Corner;
  /** It cannot be kept along with the others, so its excess is only lessened. */
  isGivenUp: boolean;
  /** How far inside its limits it is held, in their `excessUnit`, for what the rounded corners of saturation hide. */
  pad: number;
}

/**
 * What an excess of one `excessUnit` costs, in units of the base power. Each is worth more than any saving. An outage comes
 * before the band, and what can be kept before what can only be lessened.
 */
const EXCESS_PRICE = { outage: 1000, band: 100, givenUpShare: 0.01 };
const FIRST_PAD = 2e-5;
const MOST_ROUNDS = 14;
/** Few outages bind, and the worst often take others with them. */
const MOST_NEW_SCENARIOS = 12;
const BAND_STEPS = 16;
const SOLVER = { firstMu: 1e-2, lastMu: 1e-9 };

/**
 * From the best dispatch of the problem's own topology to the best that withstands every outage. States are added as the
 * droop power flow finds them broken, and it has the last word. Gives up, with nothing, once the objective passes `cutoffMw`.
 */
export function secureDispatch(
  problem: Problem,
  start: Checked,
  settings: SecuritySettings,
  deadline: Deadline,
  { likely = [], cutoffMw = Infinity }: { likely?: readonly OutageRef[]; cutoffMw?: number } = {},
): Secured | undefined {
  const scenarios = new Map<string, Scenario>();
  let screening = new Screening(problem, start, settings);
  let best = screening;
  for (let round = 0; round < MOST_ROUNDS && !deadline.hasPassed; round++) {
    const broken = screening.broken(scenarios, deadline);
    if (round === 0 && broken.length > 0) {
      for (const outage of likely.filter((each) => screening.canModel(each))) {
        scenarios.set(keyOf({ outage }), { outage, isGivenUp: false, pad: FIRST_PAD });
      }
    }
    if (!revise(scenarios, broken, round === 0)) break;
    const point = solveWith(problem, screening, [...scenarios.values()], deadline);
    if (!point) break;
    if (point.objectiveMw >= cutoffMw && ![...scenarios.values()].some(({ isGivenUp }) => isGivenUp)) return undefined;
    screening = new Screening(problem, point, settings);
    // A later round has given up only what it had to, and spends less on the rest.
    if (screening.insecureCount <= best.insecureCount) best = screening;
  }
  const binding = [...scenarios.values()].flatMap(({ outage, corner }) => (outage && !corner ? [outage] : []));
  return { point: best.point, contingencies: best.contingencies, heldBand: best.widestBand(deadline), binding };
}

interface Broken extends Pick<Scenario, 'outage' | 'corner'> {
  excess: number;
}

function keyOf({ outage, corner }: Pick<Scenario, 'outage' | 'corner'>): string {
  return JSON.stringify([outage?.kind, outage?.id, corner]);
}

/** Takes in what is broken now, worst first. False if that leaves nothing to solve again for. */
function revise(scenarios: Map<string, Scenario>, broken: readonly Broken[], isFirst: boolean): boolean {
  const fresh = broken.filter((each) => !scenarios.has(keyOf(each))).slice(0, MOST_NEW_SCENARIOS);
  const failed = broken.flatMap(({ excess, ...state }) => {
    const scenario = isFirst ? undefined : scenarios.get(keyOf(state));
    return scenario && !scenario.isGivenUp ? [{ scenario, excess }] : [];
  });
  for (const { outage, corner } of fresh)
    scenarios.set(keyOf({ outage, corner }), { outage, corner, isGivenUp: false, pad: FIRST_PAD });
  for (const { scenario, excess } of failed) {
    // The slighter ones may have been traded for the worst, and get another chance once those are given up.
    if (excess < 5 * scenario.pad) scenario.pad *= 5;
    else if (excess >= failed[0].excess / 4) scenario.isGivenUp = true;
  }
  return fresh.length + failed.length > 0 || (isFirst && scenarios.size > 0);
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
      { station, v: base.v[station.node] as Variable, pDc: base.stations[at].pDc },
    ]),
  );
  for (const { outage, corner, isGivenUp, pad } of scenarios) {
    const { network, v } = screening.stateOf(outage, corner);
    const excess = program.variable(0, Infinity);
    for (const limit of addHeldState(program, network, v, setPoints).limits)
      imposeGivingWay(program, limit, minus(excess, pad));
    program.addCost([
      times(EXCESS_PRICE[corner ? 'band' : 'outage'] * (isGivenUp ? EXCESS_PRICE.givenUpShare : 1), excess),
    ]);
  }
  const solution = solveNonlinear(program, { ...SOLVER, deadline });
  return solution && checkedAt(problem, base, solution);
}

/** What the droop power flow makes of one dispatch: each outage, and the corners of the band. */
class Screening {
  readonly point: Checked;
  readonly contingencies: Contingency[];
  /** With the limits that hold after an outage. */
  readonly network: Network;
  readonly #holdsBand: boolean;
  readonly #setPoints: SetPoint[];
  /** The whole band's worst corners, by outage; undefined where one of them collapses. */
  readonly #corners = new Map<string, Broken[] | undefined>();

  constructor(problem: Problem, point: Checked, { holdsBand, exempt }: SecuritySettings) {
    this.point = point;
    this.network = heldNetworkAt(problem, point, 'contingency');
    this.#holdsBand = holdsBand && fluctuationsOf(this.network, 1).length > 0;
    this.#setPoints = setPointsThrough(this.network.grid, point);
    this.contingencies = [...eachContingency(this.network, this.#setPoints, exempt)];
  }

  get insecureCount(): number {
    return this.contingencies.filter((each) => !isWithstood(each)).length;
  }

  /** No dispatch prevents a collapse, since none moves the points at which converters saturate. */
  canModel(outage: OutageRef): boolean {
    return this.contingencies.some((each) => isSameOutage(each.outage, outage) && each.collapsedBusIds.length === 0);
  }

  /** Worst first. The band is looked at only once every outage is withstood or given up. */
  broken(scenarios: ReadonlyMap<string, Scenario>, deadline: Deadline): Broken[] {
    const outages = this.contingencies
      .filter(({ violations }) => violations.length > 0)
      .map(({ outage, violations }) => ({ outage, excess: severityOf(violations[0]) }));
    const isSettled = outages.every((each) => scenarios.get(keyOf(each))?.isGivenUp);
    const corners =
      isSettled && this.#holdsBand
        ? this.#bandedOutages().flatMap((outage) => this.#wholeBand(outage, deadline) ?? [])
        : [];
    return [...outages, ...corners].sort((one, other) => other.excess - one.excess);
  }

  stateOf(outage: OutageRef | undefined, corner: Corner | undefined): Settled {
    const band = this.#bandOf(outage, corner ? 1 : 0);
    return (corner ? band.flowAt(corner) : band.centre).settled;
  }

  widestBand(deadline: Deadline): number {
    let steps = BAND_STEPS;
    for (const outage of this.#holdsBand ? this.#bandedOutages() : []) {
      if (this.#wholeBand(outage, deadline)?.length === 0) continue;
      const holds = (width: number): boolean => this.#brokenCorners(outage, width / BAND_STEPS, deadline)?.length === 0;
      if (steps === 0 || (steps < BAND_STEPS && holds(steps))) continue;
      let least = 0;
      while (steps - least > 1) {
        const middle = (least + steps) >> 1;
        if (holds(middle)) least = middle;
        else steps = middle;
      }
      steps = least;
    }
    return steps / BAND_STEPS;
  }

  /** The intact grid, and then each outage that is withstood. */
  #bandedOutages(): (OutageRef | undefined)[] {
    return [undefined, ...this.contingencies.filter(isWithstood).map(({ outage }) => outage)];
  }

  #wholeBand(outage: OutageRef | undefined, deadline: Deadline): Broken[] | undefined {
    const key = keyOf({ outage });
    if (!this.#corners.has(key)) this.#corners.set(key, this.#brokenCorners(outage, 1, deadline));
    return this.#corners.get(key);
  }

  /** For each limit that some corner breaks, the corner that breaks it most. */
  #brokenCorners(outage: OutageRef | undefined, share: number, deadline: Deadline): Broken[] | undefined {
    const band = this.#bandOf(outage, share);
    const worst = new Map<string, Broken>();
    const flows = worstCorners(band, deadline, { screened: true });
    for (const flow of flows ?? []) {
      for (const violation of dcGridViolations(band.network.grid, flow, outage ? 'contingency' : 'short-term')) {
        const [key, excess] = [`${violation.quantity} ${violation.elementId}`, severityOf(violation)];
        if (excess > (worst.get(key)?.excess ?? 0)) worst.set(key, { outage, corner: flow.corner, excess });
      }
    }
    return flows && [...new Map([...worst.values()].map((each) => [keyOf(each), each])).values()];
  }

  #bandOf(outage: OutageRef | undefined, share: number): Band {
    const { grid, baseMw } = this.network;
    return new Band(
      outage ? without(this.network, outage) : networkOf(grid, 'short-term', baseMw),
      this.#setPoints,
      share,
    );
  }
}
