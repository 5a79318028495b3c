// What the console shows and foretells, held against the plant.
import type { PreviewedState } from '../../../electron/protocol/consequence.ts';
import { withDerates } from '../../../electron/protocol/operating-case.ts';
import { cutOffLoads, shedLoads, totalMw } from '../../../electron/protocol/supply.ts';
import { gridSizeMw } from '../../../solver/case/grid-size.ts';
import { loadingAndVoltageOf } from '../../../solver/model/limits.ts';
import type { Rig } from './rig.ts';
import type { Report } from './rules.ts';

/** Of the largest converter's rating, and of a line's. */
const TOLERANCE = {
  exact: { power: 0.001, loading: 0.03 },
  imperfect: { power: 0.015, loading: 0.15 },
};

function toleranceOf(rig: Rig): { mw: number; loading: number } {
  const { power, loading } = TOLERANCE[rig.scenario.isImperfect ? 'imperfect' : 'exact'];
  return { mw: power * gridSizeMw(rig.plant.asBuilt()), loading };
}

/** The loads that the plant does not serve, by the state of their converters alone. */
function cutOffIds(rig: Rig): string[] {
  const [grid, flow] = [rig.plant.asBuilt(), rig.plant.truth()];
  const isOff = (id: string): boolean => flow.converters.some((each) => each.id === id && each.vConvPu === 0);
  return [
    ...grid.loads.filter(({ converter }) => isOff(converter)),
    ...(grid.dependentLoads ?? []).filter(({ converterIds }) => converterIds.every(isOff)),
  ].flatMap(({ id, pMw }) => (pMw > toleranceOf(rig).mw ? [id] : []));
}

/** For a plant that has been left alone for some cycles. False if the console had no data to go by. */
export function judgeSupply(rig: Rig, report: Report): boolean {
  const state = rig.console.state();
  const { reading, goodReading, grid } = state;
  const misleading = rig.faults.filter(({ kind }) => kind !== 'converter-outage' && kind !== 'stuck-breaker');
  const wrongSignals = misleading.length + (state.signalOverrides?.length ?? 0);
  if (!reading || reading !== goodReading || wrongSignals > 1) return false;

  const [alarms, { mw }] = [rig.activeAlarms(), toleranceOf(rig)];
  const differs = (name: string, shownMw: number, trueMw: number): void => {
    if (Math.abs(shownMw - trueMw) > mw) report(`${name}: ${shownMw.toFixed(1)} MW shown, ${trueMw.toFixed(1)} true`);
  };
  const lacksLoadMeter = [...misleading, ...(state.signalOverrides ?? [])].some(
    (each) => 'list' in each && each.list === 'loadMw',
  );
  if (!lacksLoadMeter) {
    const cutOff = cutOffLoads(grid, reading.snapshot, state.inEffect?.setPoints);
    differs('not served', totalMw(cutOff), rig.plant.truth().cutOffMw);
    const [shownMw, trueMw] = [totalMw(shedLoads(state)), sum(rig.shedMw)];
    const isBound = rig.scenario.hasPlainLink && state.isShedUpperBound;
    differs('shed', shownMw, isBound ? Math.max(shownMw, trueMw) : trueMw);
    for (const id of cutOffIds(rig)) if (!alarms.includes(`unserved:${id}`)) report(`no alarm: ${id} is cut off`);
  }
  if (rig.plant.truth().deadBusIds.length > 0 && !alarms.includes('de-energised')) report('no alarm: de-energised');
  return true;
}

/** For a plant that has come to rest after the command that was previewed. */
export function judgePreview(rig: Rig, foretold: PreviewedState, report: Report): void {
  const [built, flow, { mw, loading }] = [rig.plant.asBuilt(), rig.plant.truth(), toleranceOf(rig)];
  const differs = (name: string, foretoldValue: number, value: number, tolerance: number): void => {
    if (Math.abs(foretoldValue - value) > tolerance)
      report(`preview of ${name}: ${foretoldValue.toFixed(3)} foretold, ${value.toFixed(3)} came`);
  };
  differs('unserved load', totalMw(foretold.unserved), flow.cutOffMw + sum(rig.shedMw), mw);
  const rated = withDerates({ grid: built, overrides: rig.console.state().overrides });
  const share = loadingAndVoltageOf(rated, flow).highestLoading?.share ?? 0;
  differs('loading', foretold.highestLoading?.share ?? 0, share, loading * Math.max(share, 1));
  if (!rig.scenario.isImperfect) differs('loss', foretold.lossMw, flow.lossMw, 0.02 * flow.lossMw + mw / 10);
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
