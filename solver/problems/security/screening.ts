import {
  type Contingency,
  eachContingency,
  isSameOutage,
  isWithstood,
  type OutageRef,
  without,
} from '../../analysis/contingency/contingencies.ts';
import { type Settled, settleNetwork } from '../../analysis/power-flow/droop-flow.ts';
import { setPointsThrough } from '../../analysis/power-flow/set-points.ts';
import { hasAcNetwork } from '../../case/case.ts';
import type { OperatingPoint, SetPoint } from '../../case/operating-point.ts';
import { networkOf } from '../../model/compile.ts';
import { heldNetworkAt } from '../../model/dc-layer.ts';
import { dcGridViolations, severityOf } from '../../model/limits.ts';
import type { Network } from '../../model/network.ts';
import { busesAndLinesAt } from '../../model/point.ts';
import { Deadline } from '../../numerics/deadline.ts';
import type { InForceState } from '../dispatch/in-force.ts';
import type { Checked, OpfProblem } from '../dispatch/problem.ts';
import { type Corner, DisturbanceSet, fluctuationsOf } from '../margin/disturbance-set.ts';
import { settleWorstCorners } from '../margin/worst-corners.ts';
import type { Lever } from './cuts.ts';

export interface SecuritySettings {
  /** Whether outages must be withstood at the corners of the load band too, as the verified margin asks. */
  holdsBand: boolean;
  exempt: readonly OutageRef[];
}

/** The intact grid or one outage, at the loads as they are or at one corner of their band. */
export interface GridState {
  outage?: OutageRef;
  corner?: Corner;
}

export interface Broken extends GridState {
  /** Past its worst limit, in that limit's `excessUnit`. */
  excess: number;
}

export function keyOf({ outage, corner }: GridState): string {
  return JSON.stringify([outage?.kind, outage?.id, corner]);
}

/** The widest band is found to one of this many parts of the whole. */
const BAND_STEPS = 16;

/** What the droop power flow makes of one dispatch: each outage, and the corners of the band. */
export class Screening {
  readonly point: OperatingPoint;
  /** The same, if it keeps every limit of the intact grid. */
  readonly checked: Checked | undefined;
  readonly contingencies: Contingency[];
  /** With the limits that hold after an outage. */
  readonly network: Network;
  /** With AC networks, the power of a converter that has no droop is dispatched too. */
  readonly dispatchesTransfers: boolean;
  readonly settings: SecuritySettings;
  readonly #holdsBand: boolean;
  readonly #setPoints: SetPoint[];
  /** The whole band's worst corners, by outage; undefined where one of them collapses. */
  readonly #corners = new Map<string, Broken[] | undefined>();
  #widest: { heldBand: number; secureBand: number } | undefined;

  constructor(problem: OpfProblem, { point, checked }: InForceState, settings: SecuritySettings) {
    const { holdsBand, exempt } = settings;
    this.point = point;
    this.checked = checked;
    this.dispatchesTransfers = hasAcNetwork(problem.grid);
    this.settings = settings;
    this.network = heldNetworkAt(problem, point, 'contingency');
    this.#holdsBand = holdsBand && fluctuationsOf(this.network, 1).length > 0;
    this.#setPoints = setPointsThrough(this.network.grid, point);
    this.contingencies = [...eachContingency(this.network, this.#setPoints, exempt)];
  }

  static of(problem: OpfProblem, point: Checked, settings: SecuritySettings): Screening {
    return new Screening(problem, { point, checked: point }, settings);
  }

  positionOf({ converter, ofV, ofP }: Lever): number {
    const { vPu, pDcMw } = this.#setPoints[converter];
    return ofV * vPu + (ofP * pDcMw) / this.network.baseMw;
  }

  get insecureCount(): number {
    return this.contingencies.filter((each) => !isWithstood(each)).length;
  }

  /** No dispatch prevents a collapse, since none moves the points at which converters saturate. */
  canModel(outage: OutageRef): boolean {
    return this.contingencies.some((each) => isSameOutage(each.outage, outage) && each.collapsedBusIds.length === 0);
  }

  /** Worst first. */
  brokenOutages(): Broken[] {
    return this.contingencies
      .filter(({ violations, collapsedBusIds }) => violations.length > 0 && collapsedBusIds.length === 0)
      .map(({ outage, violations }) => ({ outage, excess: severityOf(violations[0]) }))
      .sort((one, other) => other.excess - one.excess);
  }

  /** Worst first. Undefined if time runs out. */
  brokenCorners(deadline: Deadline): Broken[] | undefined {
    if (!this.#holdsBand) return [];
    const broken = this.#bandedOutages().flatMap((outage) => this.#wholeBand(outage, deadline) ?? []);
    return deadline.hasPassed ? undefined : broken.sort((one, other) => other.excess - one.excess);
  }

  stateOf({ outage, corner }: GridState): Settled {
    if (!corner) return settleNetwork(this.#networkOf(outage), this.#setPoints);
    return new DisturbanceSet(this.#networkOf(outage), this.#setPoints, 1).settledAt(corner);
  }

  widestBands(deadline: Deadline): { heldBand: number; secureBand: number } {
    if (!this.#holdsBand) return { heldBand: 1, secureBand: 1 };
    if (this.#widest) return this.#widest;
    // The intact grid's is quick, and is worth having even when time is up.
    const intact = this.#widestSteps([undefined], BAND_STEPS, new Deadline(Infinity));
    const all = this.#widestSteps(this.#bandedOutages().slice(1), intact, deadline);
    return (this.#widest = { heldBand: intact / BAND_STEPS, secureBand: all / BAND_STEPS });
  }

  #widestSteps(outages: readonly (OutageRef | undefined)[], most: number, deadline: Deadline): number {
    let steps = most;
    for (const outage of outages) {
      if (steps === 0) break;
      if (this.#wholeBand(outage, deadline)?.length === 0) continue;
      const holds = (width: number): boolean => this.#cornersPast(outage, width / BAND_STEPS, deadline)?.length === 0;
      if (steps < BAND_STEPS && holds(steps)) continue;
      let least = 0;
      while (steps - least > 1) {
        const middle = (least + steps) >> 1;
        if (holds(middle)) least = middle;
        else steps = middle;
      }
      steps = least;
    }
    return steps;
  }

  /** The intact grid, and then each outage that is withstood. */
  #bandedOutages(): (OutageRef | undefined)[] {
    return [undefined, ...this.contingencies.filter(isWithstood).map(({ outage }) => outage)];
  }

  #wholeBand(outage: OutageRef | undefined, deadline: Deadline): Broken[] | undefined {
    const key = keyOf({ outage });
    if (!this.#corners.get(key)) this.#corners.set(key, this.#cornersPast(outage, 1, deadline));
    return this.#corners.get(key);
  }

  /** For each limit that some corner breaks, the corner that breaks it most. */
  #cornersPast(outage: OutageRef | undefined, share: number, deadline: Deadline): Broken[] | undefined {
    const band = new DisturbanceSet(this.#networkOf(outage), this.#setPoints, share);
    const worst = new Map<string, Broken>();
    if (!settleWorstCorners(band, deadline, { screened: true })) return undefined;
    for (const flow of band.envelope.violatingStates()) {
      for (const violation of dcGridViolations(
        band.network.grid,
        busesAndLinesAt(band.network, flow.v),
        outage ? 'contingency' : 'short-term',
      )) {
        const [key, excess] = [`${violation.quantity} ${violation.elementId}`, severityOf(violation)];
        if (excess > (worst.get(key)?.excess ?? 0)) worst.set(key, { outage, corner: flow.corner, excess });
      }
    }
    return [...new Map([...worst.values()].map((each) => [keyOf(each), each])).values()];
  }

  #networkOf(outage: OutageRef | undefined): Network {
    return outage ? without(this.network, outage) : networkOf(this.network.grid, 'short-term', this.network.baseMw);
  }
}
