// Where generators have a range, nothing measures what they give. That range and the converter's power bound the load.
import { acNodesOf, rangeMw } from '../../case/ac-node.ts';
import type { Converter } from '../../case/case.ts';
import { ratingMw } from '../../case/grid-size.ts';
import { isLive } from '../../case/operating-point.ts';
import { droopPieces, pieceAt, powerOn } from '../../model/elements/droop.ts';
import { stationLossMw } from '../../model/elements/station-loss.ts';
import { voltageCapPu } from '../../model/elements/station.ts';
import { measuredConverterPu } from '../../model/measured-state.ts';
import { byMeter } from './meters.ts';
import { within } from './plant-model.ts';
import { IDLE_SHARE, type Source } from './scan.ts';
import type { StateEstimate } from './state-estimate.ts';

export interface Bounds {
  leastMw: number;
  mostMw: number;
}

/** A load that no reading tells, at the value nearest to its last that the evidence allows. */
export interface BoundedLoad {
  index: number;
  pMw: number;
  bounds: Bounds;
}

/** What one converter says of the sum of the loads behind it. */
interface NodeBalance extends Bounds {
  /** Among the case's loads. */
  loads: number[];
  /** Where the converter is off its droop line, its generators are at a limit: the load that this gives, and how far off. */
  saturation?: { loadMw: number; offMw: number };
  slackMw: number;
}

/** A station's loss is known to within this share of its rating before any of it is learned. */
const UNLEARNED_LOSS_SHARE = 0.01;
/** A converter is off its droop line beyond so many deviations of its voltage and its power. */
const OFF_DEVIATIONS = 3;

const slackOf = (converter: Converter, toleranceMw: number): number =>
  toleranceMw + UNLEARNED_LOSS_SHARE * ratingMw(converter);

/** The first converter that carries more, or less, than its AC node's generators and loads allow. */
export function beyondAcNode(
  estimate: StateEstimate,
  toleranceMw: number,
): { converter: number; excessMw: number } | undefined {
  const { grid, suspect } = estimate.scan;
  const generators = grid.generators.map((generator, index) => ({
    ...generator,
    pMinMw: Math.min(generator.pMinMw, 0),
    pMaxMw: suspect.availableMw.has(index) ? Infinity : generator.pMaxMw,
  }));
  const loads = grid.loads.map((load, index) => ({ ...load, pMw: estimate.valueOf({ list: 'loadMw', index }) }));
  for (const [index, node] of acNodesOf({ ...grid, generators, loads }).entries()) {
    const converter = grid.converters[index];
    const pDcMw = estimate.valueOf({ list: 'converterMw', index });
    const slackMw = slackOf(converter, toleranceMw);
    // A converter that is blocked, or held at its rating, does not follow its AC node.
    const isHeld = [0, converter.pMinMw, converter.pMaxMw].some((stopMw) => Math.abs(pDcMw - stopMw) <= slackMw);
    const givenMw = pDcMw + stationLossMw(converter, pDcMw, grid.baseMva) + node.loadMw;
    const excessMw = Math.max(givenMw - node.mostGenerationMw, 0) + Math.min(givenMw - node.leastGenerationMw, 0);
    if (!isHeld && !converter.ac && Math.abs(excessMw) > slackMw) return { converter: index, excessMw };
  }
  return undefined;
}

/** The loads beside generators, as their converters show them. */
export class AcNodeBalance {
  readonly #estimate: StateEstimate;
  readonly #nodes: NodeBalance[];

  /** `converters` have the losses that were learned, and `noiseScale` multiplies the estimate's deviations. */
  constructor(estimate: StateEstimate, converters: readonly Converter[], noiseScale: number, toleranceMw: number) {
    const { grid, suspect, holding } = estimate.scan;
    const nodes = acNodesOf(grid);
    let acrossPu: number[] | undefined;
    this.#estimate = estimate;
    this.#nodes = converters.flatMap((converter, index): NodeBalance[] => {
      const node = nodes[index];
      const loads = grid.loads.flatMap((load, at) => (load.converter === converter.id ? [at] : []));
      if (loads.length === 0 || rangeMw(node) === 0 || !converter.inService || converter.ac) return [];
      acrossPu ??= measuredConverterPu(
        grid,
        byMeter(grid, (list, at) => estimate.valueOf({ list, index: at })),
      );
      const [pDcMw, vPu] = [estimate.valueOf({ list: 'converterMw', index }), acrossPu[index]];
      if (!isLive(vPu)) return [];
      const slackMw = slackOf(converter, toleranceMw);
      const isAt = (stopMw: number): boolean => Math.abs(pDcMw - stopMw) <= IDLE_SHARE * ratingMw(converter);
      // One that carries nothing may be blocked, unless the plant is known to hold its set-point.
      if (isAt(0) && !holding) return [{ loads, leastMw: -Infinity, mostMw: Infinity, slackMw }];

      const givenMw = pDcMw + stationLossMw(converter, pDcMw, grid.baseMva, voltageCapPu(converter, vPu));
      const isRated = isAt(converter.pMinMw) || isAt(converter.pMaxMw);
      const isAvailableKnown = !node.generators.some((generator) => suspect.availableMw.has(generator));
      const leastMw = isAt(converter.pMaxMw) ? -Infinity : node.leastGenerationMw - givenMw;
      const mostMw = isAvailableKnown && !isAt(converter.pMinMw) ? node.mostGenerationMw - givenMw : Infinity;
      const offMw = isRated ? 0 : offDroopMw(estimate, index, vPu, noiseScale);
      const loadMw = offMw > 0 ? leastMw : mostMw;
      const isSaturated = offMw !== 0 && Number.isFinite(loadMw);
      return [{ loads, leastMw, mostMw, slackMw, ...(isSaturated && { saturation: { loadMw, offMw } }) }];
    });
  }

  /** The readings that their converters contradict grossly, where only one at the node is in doubt. */
  contradicted(isInDoubt: (source: Source) => boolean): Source[] {
    const { readings } = this.#estimate.scan;
    return this.#nodes.flatMap(({ loads, leastMw, mostMw, saturation, slackMw }) => {
      if (loads.some((index) => readings.loadMw[index] === undefined)) return [];
      const readMw = this.#sumOf(loads);
      const isOutside = readMw < leastMw - slackMw || readMw > mostMw + slackMw;
      // A converter has other reasons to be off its droop line, so that counts only for as much as it is off.
      const errorMw = saturation ? Math.abs(readMw - saturation.loadMw) : 0;
      const isOff = errorMw > slackMw && errorMw <= Math.abs(saturation?.offMw ?? 0) + slackMw;
      const inDoubt = loads.map((index): Source => ({ list: 'loadMw', index })).filter(isInDoubt);
      return (isOutside || isOff) && inDoubt.length === 1 ? inDoubt : [];
    });
  }

  /** The loads with no reading, and those in `leftOut`. Several at one node share a change equally. */
  bounded(leftOut: readonly Source[]): BoundedLoad[] {
    const { readings } = this.#estimate.scan;
    return this.#nodes.flatMap(({ loads, leastMw, mostMw, saturation }) => {
      const unknown = loads.filter(
        (load) => readings.loadMw[load] === undefined || leftOut.some(({ index }) => index === load),
      );
      const lastMw = this.#sumOf(loads);
      const changeMw = (saturation?.loadMw ?? within({ least: leastMw, most: mostMw }, lastMw)) - lastMw;
      const knownMw = lastMw - this.#sumOf(unknown);
      return unknown.map((index): BoundedLoad => {
        const ownMw = this.#sumOf([index]);
        const floorMw = Math.min(ownMw, 0);
        return {
          index,
          pMw: Math.max(ownMw + changeMw / unknown.length, floorMw),
          bounds: {
            leastMw: unknown.length > 1 ? floorMw : Math.max(leastMw - knownMw, floorMw),
            mostMw: Math.max(mostMw - knownMw, floorMw),
          },
        };
      });
    });
  }

  #sumOf(loads: readonly number[]): number {
    return loads.reduce((sum, index) => sum + this.#estimate.valueOf({ list: 'loadMw', index }), 0);
  }
}

/** How much more a converter gives than its droop line asks for; 0 within what is uncertain of that. */
function offDroopMw(estimate: StateEstimate, index: number, vPu: number, noiseScale: number): number {
  const { grid, holding } = estimate.scan;
  const setPoint = holding?.setPoints[index];
  if (!holding || (setPoint?.control !== 'droop' && setPoint?.control !== 'voltage')) return 0;
  const converter = grid.converters[index];
  const pieces = droopPieces(setPoint.control === 'voltage' ? { droopPu: 0 } : setPoint);
  const power: Source = { list: 'converterMw', index };
  const offAt = (atPu: number): number => {
    const offsetPu = atPu - setPoint.vPu;
    return estimate.valueOf(power) - setPoint.pDcMw - grid.baseMva * powerOn(pieceAt(pieces, offsetPu), offsetPu);
  };
  const voltage: Source = { list: 'busPu', index: grid.buses.findIndex(({ id }) => id === converter.bus) };
  const bandPu = holding.tolerancePu + OFF_DEVIATIONS * noiseScale * estimate.deviationOf(voltage);
  const bandMw = IDLE_SHARE * ratingMw(converter) + OFF_DEVIATIONS * noiseScale * estimate.deviationOf(power);
  return offAt(vPu - bandPu) > bandMw || offAt(vPu + bandPu) < -bandMw ? offAt(vPu) : 0;
}
