import { MS_PER_HOUR } from '../protocol/reducer.ts';
import { cutOffLoads, shedLoads, totalMw } from '../protocol/supply.ts';
import type { LoggedSession } from './logged-session.ts';

export interface EnergyNotServed {
  shedMwh: number;
  cutOffMwh: number;
  /** For some of the time a load was off altogether, and nothing measured its demand. */
  isUpperBound: boolean;
}

/** Load that is shed counts by the plant's read-back, and load that is cut off by the last good reading. */
export function energyNotServedOf(session: LoggedSession): EnergyNotServed {
  const total = { shedMwh: 0, cutOffMwh: 0, isUpperBound: false };
  for (const [fromSeq, toSeq] of supplyAlarmSpans(session)) {
    let before = session.stateAt(fromSeq);
    for (const [, after] of session.statesAfter(before, toSeq)) {
      const { grid, goodReading, inEffect, at } = before;
      const hours = (after.at.elapsedMs - at.elapsedMs) / MS_PER_HOUR;
      total.shedMwh += hours * totalMw(shedLoads(before));
      if (goodReading) total.cutOffMwh += hours * totalMw(cutOffLoads(grid, goodReading.snapshot, inEffect?.setPoints));
      total.isUpperBound ||= before.isShedUpperBound === true;
      before = after;
    }
  }
  return total;
}

/** Load that is not served is always alarmed, so the rest of a long session need not be read. */
function* supplyAlarmSpans(session: LoggedSession): Generator<[fromSeq: number, toSeq: number]> {
  let fromSeq: number | undefined;
  const activeIds = new Set<string>();
  for (const { seq, event } of session.entries('listed')) {
    // Alarms may have come and gone among the dropped entries.
    const alarms = event.type === 'alarm' ? [event.alarm] : event.type === 'entries-dropped' ? event.state.alarms : [];
    for (const { id, kind, state } of alarms) {
      if (kind === 'supply' && (state === 'unacknowledged' || state === 'acknowledged')) activeIds.add(id);
      else activeIds.delete(id);
    }
    if (activeIds.size > 0) fromSeq ??= seq;
    else if (fromSeq !== undefined) {
      yield [fromSeq, seq];
      fromSeq = undefined;
    }
  }
  if (fromSeq !== undefined) yield [fromSeq, session.last.seq];
}
