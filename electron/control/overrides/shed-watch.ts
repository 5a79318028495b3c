import { fullScales } from '../../../solver/analysis/estimation/meters.ts';
import type { PlantLink } from '../../link/plant-link.ts';
import type { ConsoleEvent, EventOf } from '../../protocol/events.ts';
import type { Shedding } from '../../protocol/plant.ts';
import { ITSELF } from '../../protocol/records.ts';
import { isOtherShed, orderedShedMw, shedLoads, shedSettingMw } from '../../protocol/supply.ts';
import type { Condition } from '../alarms/alarms.ts';
import type { Context } from '../context.ts';
import type { ControlAuthority } from '../control-authority.ts';

/** Of a load's full scale: its meter shows less than this when all of it is off. */
const ALL_OFF_SHARE = 0.01;

/** Logs what the plant has shed, and adopts shedding that is not this console's, so that it is not undone with no order. */
export class ShedWatch {
  readonly #context: Context;
  readonly #link: Pick<PlantLink, 'shedding'>;
  readonly #authority: ControlAuthority;
  #commandedMw: readonly number[] = [];

  constructor(context: Context, link: Pick<PlantLink, 'shedding'>, authority: ControlAuthority) {
    this.#context = context;
    this.#link = link;
    this.#authority = authority;
    context.recorder.subscribe((entries) => {
      for (const { event } of entries) {
        if (event.type === 'command' && event.order.kind === 'shed') this.#commandedMw = event.order.shedMw;
      }
    });
  }

  /** Acts on the last reading. False if that did not say what is shed. */
  see(): boolean {
    const { recorder, alarms } = this.#context;
    const shedding = this.#link.shedding();
    if (shedding) {
      const adoptions = this.#adoptions(shedding.settingMw);
      const report = this.#reportOf(shedding);
      if (this.#isNews(report)) recorder.note(report, ...adoptions);
      // A command of long ago explains nothing that another console does now.
      if (recorder.state.mode === 'monitor') this.#commandedMw = [];
    }
    alarms.report(
      'shed',
      shedLoads(recorder.state).map(({ id }) => isShed(id)),
    );
    return shedding !== undefined;
  }

  /** While any of a load is served, all that is set is off. */
  #reportOf({ settingMw, measuredMw }: Shedding): EventOf<'shed-reported'> {
    const { grid, reading } = this.#context.recorder.state;
    const scalesMw = fullScales(grid).loadMw;
    const isAllOff = settingMw.map(
      (mw, load) => mw > 0 && (reading?.snapshot.loadMw[load] ?? 0) <= ALL_OFF_SHARE * scalesMw[load],
    );
    const shedMw = settingMw.map((mw, load) => {
      const offMw = Math.max(measuredMw[load] ?? mw, 0);
      return isAllOff[load] && offMw < mw && isOtherShed(grid, offMw, mw) ? offMw : mw;
    });
    return {
      type: 'shed-reported',
      shedMw,
      ...(shedMw.some((mw, load) => mw !== settingMw[load]) && { settingMw }),
      ...(isAllOff.some((allOff, load) => allOff && measuredMw[load] === null) && { isUpperBound: true }),
    };
  }

  #isNews({ shedMw, settingMw = shedMw, isUpperBound }: EventOf<'shed-reported'>): boolean {
    const { state } = this.#context.recorder;
    return (
      isUpperBound !== state.isShedUpperBound ||
      shedSettingMw(state).some((mw, load) => mw !== settingMw[load]) ||
      shedMw.some((mw, load) => isOtherShed(state.grid, mw, state.shedMw?.[load] ?? 0))
    );
  }

  /** To the console in command, less than the order means that the plant has restarted, and the order stands. */
  #adoptions(settingMw: readonly number[]): ConsoleEvent[] {
    const { state } = this.#context.recorder;
    const [wasMw, orderedMw] = [shedSettingMw(state), orderedShedMw(state)];
    return state.grid.loads.flatMap(({ id: elementId }, load): ConsoleEvent[] => {
      const shedMw = settingMw[load];
      const differs = (otherMw = NaN): boolean => Number.isNaN(otherMw) || isOtherShed(state.grid, shedMw, otherMw);
      const isForeign = differs(wasMw[load]) && differs(this.#commandedMw[load]) && differs(orderedMw[load]);
      if (!isForeign || (this.#authority.isInCommand && shedMw < Math.max(orderedMw[load], wasMw[load]))) return [];
      const target = { kind: 'load-shed', elementId, operator: ITSELF } as const;
      if (!differs(0)) return [{ type: 'override-cleared', ...target }];
      return [{ type: 'override-set', override: { ...target, shedMw, note: 'Found shed in the plant, and adopted.' } }];
    });
  }
}

function isShed(id: string): Condition {
  return {
    id: `shed:${id}`,
    kind: 'supply',
    priority: 'medium',
    element: { kind: 'load', id },
    message: `Part of ${id} is shed.`,
    advice: 'Restore it once the grid can carry it.',
  };
}
