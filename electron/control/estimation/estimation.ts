import type { PlantUncertainty } from '../../../solver/advice/switching-risk.ts';
import { backedOff, TrackingError } from '../../../solver/analysis/estimation/back-off.ts';
import { type Assessment, Estimator } from '../../../solver/analysis/estimation/estimator.ts';
import { fullScales } from '../../../solver/analysis/estimation/meters.ts';
import { UNSTATED_DEAD_BAND_PU, withModel } from '../../../solver/analysis/estimation/plant-model.ts';
import type { Scan } from '../../../solver/analysis/estimation/scan.ts';
import { asActing, SensorOffsets } from '../../../solver/analysis/estimation/sensor-offsets.ts';
import { type PlantState, setPointsAt } from '../../../solver/analysis/estimation/state-estimate.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { Flow } from '../../../solver/analysis/power-flow/result.ts';
import { caseSetPoints } from '../../../solver/analysis/power-flow/set-points.ts';
import type { DcLayer, EstimatedPlant } from '../../../solver/case/forms.ts';
import { indexById, topologyOf } from '../../../solver/case/topology.ts';
import type { BackOff } from '../../../solver/model/elements/limit.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';
import type { PlantLink } from '../../link/plant-link.ts';
import { estimatedPlant, operatingCase } from '../../protocol/operating-case.ts';
import type { Snapshot } from '../../protocol/plant.ts';
import type { DispatchRecord } from '../../protocol/records.ts';
import { scanOf } from '../../protocol/scan-of.ts';
import type { Context } from '../context.ts';
import { inputsOf } from '../operator-inputs.ts';
import { feasibleOrders } from '../overrides/feasible-orders.ts';
import { Blocking } from './blocking.ts';
import { differsNotably, learnedValues } from './learned-values.ts';
import type { GoodSnapshot, Measurement } from './measurement.ts';

type Link = Pick<PlantLink, 'meters' | 'holds' | 'blocked'>;

/** So many other plants stand for the estimate's uncertainty. */
const DRAWS = 24;
/** What is learned is logged at most this often. */
const LOG_EVERY_MS = 20_000;
/** A plant this close to where its set-points put it, as a share of each full scale, follows them exactly. */
const EXACTLY_SHARE = 1e-4;

/** The console's knowledge of the plant: the estimator, the sensors' offsets, and its tracking error. */
export class Estimation {
  readonly #context: Context;
  readonly #link: Link;
  readonly #estimator: Estimator;
  readonly #blocking: Blocking;
  #offsets: SensorOffsets;
  #trackingError = new TrackingError();
  #last: PlantState | undefined;
  /** The set-points that the plant confirmed, unless a later command may have reached it in part. */
  #confirmed: DispatchRecord | undefined;
  /** The topology that they were worked out for. */
  #sentOn: string | undefined;
  #hasFollowedExactly = true;
  #isIdeal = false;
  /** The lines whose last command was to close, unless they have been locked out since. */
  readonly #closedOnCommand = new Set<number>();
  #loggedAtMs = -Infinity;

  constructor(context: Context, link: Link) {
    const { grid } = context.recorder.state;
    this.#context = context;
    this.#link = link;
    this.#estimator = new Estimator(grid, link.meters);
    this.#blocking = new Blocking(link);
    this.#offsets = new SensorOffsets(grid.converters.length);
    const lineIndex = indexById(grid.lines);
    context.recorder.subscribe((entries) => {
      for (const { event } of entries) {
        if (event.type === 'read-back') this.#afterDelivery(event.outcome === 'confirmed');
        if (event.type === 'learning-reset') this.#forget();
        if (event.type === 'command' && event.order.kind === 'breaker') {
          const { lineId, action } = event.order.operation;
          this.#closedOnCommand[action === 'close' ? 'add' : 'delete'](lineIndex(lineId));
        }
        if (event.type === 'line-locked' && event.lock.cause !== 'operator')
          this.#closedOnCommand.delete(lineIndex(event.lock.lineId));
      }
    });
  }

  get estimator(): Pick<Estimator, 'isProven' | 'knownBad' | 'learned'> {
    return this.#estimator;
  }

  /** The case with what has been learned. */
  get modelled(): DcLayer {
    const { grid } = this.#context.recorder.state;
    const { learned } = this.#estimator;
    return learned ? withModel(grid, learned) : grid;
  }

  /** The reading, with the converters that are blocked. */
  withBlocking(snapshot: Snapshot): Snapshot {
    return this.#blocking.marked(snapshot, this.#context.recorder.state, this.#confirmed?.setPoints);
  }

  /** Every breaker's position must be known. */
  assess(snapshot: Snapshot): Assessment {
    const { recorder, clock } = this.#context;
    const { modelToleranceMw: mw, modelTolerancePu: pu } = recorder.state.settings;
    const atS = clock.elapsedMs() / 1000;
    return this.#estimator.assess(this.#scanOf(snapshot, atS), atS, { mw, pu });
  }

  /** What the console acts on, from an assessment with no objection and its snapshot with the gaps filled. */
  measure(assessment: Assessment, shown: GoodSnapshot, isCycle: boolean): Measurement {
    const { recorder, clock } = this.#context;
    const { state } = recorder;
    const { estimate, isExact, noiseScale } = assessment;
    const fitted = isExact ? undefined : estimate.best(state.grid);
    const snapshot = fitted ? snapshotAt(fitted, shown) : shown;
    const grid = fitted?.grid ?? state.grid;
    const plantAt = (base: DcLayer, values: GoodSnapshot): PlantState & { grid: EstimatedPlant } => {
      const { busPu, converterMw, converterBlocked, loadMw, lineMw } = values;
      return {
        busPu,
        converterMw,
        converterBlocked,
        loadMw,
        lineMw,
        grid: estimatedPlant({ ...state, grid: base }, values),
      };
    };
    const best = (this.#last = plantAt(grid, snapshot));

    this.#follow(best, isExact, isCycle);
    const { offsetsPu } = this.#offsets;
    const backOff = this.#trackingError.backOff(best.grid, assessment);
    const isIdeal = (this.#isIdeal = isExact && this.#hasFollowedExactly);
    const orders = feasibleOrders({ ...state, grid }, snapshot);
    const rated = operatingCase({ ...state, grid, overrides: orders.overrides }, snapshot);
    const drawn = (): PlantState[] => {
      const random = seededRandom(1);
      return Array.from({ length: isExact ? 0 : DRAWS }, () => {
        const other = estimate.draw(state.grid, random, noiseScale);
        return plantAt(other.grid, snapshotAt(other, shown));
      });
    };
    let uncertainty: PlantUncertainty | undefined;
    this.#log(assessment, backOff);
    return {
      atMs: Math.round(clock.elapsedMs()),
      inputs: inputsOf(state),
      snapshot,
      orders,
      grid: backedOff(rated, backOff),
      backOff,
      rated,
      physical: best.grid,
      offsetsPu,
      isIdeal,
      uncertainty: () => (uncertainty ??= { best, others: drawn(), deadBandPu: isIdeal ? 0 : UNSTATED_DEAD_BAND_PU }),
    };
  }

  #scanOf(snapshot: Snapshot, atS: number): Scan {
    const { state } = this.#context.recorder;
    const scan = scanOf(state.grid, snapshot, this.#link.meters, state.goodReading?.snapshot);
    const converters = scan.grid.converters.map((converter, index) =>
      snapshot.converterBlocked?.[index] ? { ...converter, inService: false } : converter,
    );
    const sent = this.#held();
    return {
      ...scan,
      grid: { ...scan.grid, converters },
      holding: sent && this.#offsets.holding(sent, atS, this.#isIdeal),
      closedOnCommand: this.#closedOnCommand,
    };
  }

  /** The set-points as sent, while the plant is known to have them. */
  #held(): DispatchRecord['setPoints'] | undefined {
    const setPoints = this.#confirmed?.setPoints;
    return setPoints && this.#link.holds(setPoints) !== false ? setPoints : undefined;
  }

  /** Compares the plant with where its set-points should have put it. */
  #follow(seen: PlantState, isExact: boolean, isCycle: boolean): void {
    if (isCycle) this.#trackingError.noteCycle(seen);
    const sent = this.#held();
    if (isExact && !this.#context.recorder.state.inEffect && isSlightlyOff(seen, this.#context.recorder.state.grid))
      this.#hasFollowedExactly = false;
    if (!sent) return;
    if (isExact && matchesFlow(seen, droopFlow(seen.grid, sent))) {
      this.#offsets.clear();
      this.#trackingError.clearErrors();
      return;
    }
    const predicted = droopFlow(seen.grid, asActing(sent, this.#offsets.offsetsPu));
    if (predicted.buses.some(({ vPu }, bus) => (vPu === 0) !== (seen.busPu[bus] === 0))) return;
    if (isExact) this.#hasFollowedExactly = false;
    // A dead band hides part of the answer to a breaker's move, which would pass for an offset.
    if (topologyOf(seen.grid).join() !== this.#sentOn) return;
    this.#offsets.update(sent, seen, predicted, this.#context.clock.elapsedMs() / 1000);
    if (isCycle && this.#offsets.hasArrived) this.#trackingError.noteError(seen, predicted);
  }

  #afterDelivery(isConfirmed: boolean): void {
    const { recorder, clock } = this.#context;
    const { inEffect, grid } = recorder.state;
    if (isConfirmed && inEffect && inEffect !== this.#confirmed && this.#last) {
      this.#sentOn = topologyOf(this.#last.grid).join();
      this.#offsets.noteSent(inEffect.setPoints, setPointsAt(this.#last), grid.baseMva, clock.elapsedMs() / 1000);
    }
    this.#confirmed = isConfirmed ? inEffect : undefined;
  }

  #forget(): void {
    this.#estimator.forget();
    this.#offsets = new SensorOffsets(this.#offsets.offsetsPu.length);
    this.#trackingError = new TrackingError();
    this.#hasFollowedExactly = true;
    this.#loggedAtMs = -Infinity;
  }

  #log(assessment: Assessment, backOff: BackOff): void {
    const { recorder, clock } = this.#context;
    if (clock.elapsedMs() - this.#loggedAtMs < LOG_EVERY_MS) return;
    const { grid, learned: logged } = recorder.state;
    const learned = learnedValues(grid, this.#estimator.learned, this.#offsets.offsetsPu, backOff, assessment);
    if (!differsNotably(grid, logged, learned)) return;
    this.#loggedAtMs = clock.elapsedMs();
    recorder.note({ type: 'learned', learned });
  }
}

function snapshotAt({ grid, busPu, converterMw, lineMw }: PlantState, shown: GoodSnapshot): GoodSnapshot {
  const availableMw = grid.generators.map(({ pMinMw, pMaxMw }, index) =>
    pMinMw === pMaxMw ? pMaxMw : shown.availableMw[index],
  );
  return { ...shown, busPu, converterMw, lineMw, loadMw: grid.loads.map(({ pMw }) => pMw), availableMw };
}

/**
 * A plant that stands near its case's own set-points, and not on them, holds them imperfectly. That can be the only
 * sight of a dead band: under steady loads, a dispatch leaves every converter in the middle of its own.
 */
function isSlightlyOff(seen: PlantState, described: DcLayer): boolean {
  const flow = droopFlow(seen.grid, caseSetPoints(described));
  const isNear = flow.buses.every(({ vPu }, bus) => Math.abs(vPu - seen.busPu[bus]) <= 2 * UNSTATED_DEAD_BAND_PU);
  return isNear && !matchesFlow(seen, flow);
}

function matchesFlow({ grid, busPu, converterMw }: PlantState, { buses, converters }: Flow): boolean {
  const ratingsMw = fullScales(grid).converterMw;
  return (
    buses.every(({ vPu }, bus) => Math.abs(vPu - busPu[bus]) <= EXACTLY_SHARE) &&
    converters.every(({ pDcMw }, index) => Math.abs(pDcMw - converterMw[index]) <= EXACTLY_SHARE * ratingsMw[index])
  );
}
