import { continuousLimitMw, shortTermLimitMw, type GridCase } from '../../solver/grid/case.ts';
import { isLive, type Snapshot } from '../protocol/plant.ts';
import type { EndpointSummary, LineLock } from '../protocol/records.ts';
import type { Settings } from '../protocol/settings.ts';
import { isSwitching, type ConsoleState } from '../protocol/state.ts';
import type { Condition } from './alarms.ts';
import { isSettled, lineReadings, type GoodSnapshot } from './measurement.ts';
import type { Disagreement } from './model-check.ts';
import { nameSome, sentence } from './wording.ts';

// What counts as abnormal in the plant and its data, in the words that the operator reads.

type IsActive = (alarmId: string) => boolean;

/** The optimum sits on its limits, so an alarm is raised a whole deadband beyond one and holds down to half of it. */
function deadbandShare(id: string, isActive: IsActive): number {
  return isActive(id) ? 0.5 : 1;
}

/** This many deadbands beyond its limit, a voltage is alarmed without delay. */
const GROSS_DEADBANDS = 5;

export function voltageConditions(
  grid: GridCase,
  { busPu }: GoodSnapshot,
  { voltageDeadbandPu }: Settings,
  isActive: IsActive,
): Condition[] {
  const dead = grid.buses.filter((_, index) => !isLive(busPu[index])).map(({ id }) => id);
  const outside = grid.buses.flatMap(({ id: busId, baseKv, vMinPu, vMaxPu }, index): Condition[] => {
    const id = `voltage:${busId}`;
    const vPu = busPu[index];
    const beyondPu = Math.max(vPu - vMaxPu, vMinPu - vPu);
    if (!isLive(vPu) || beyondPu <= voltageDeadbandPu * deadbandShare(id, isActive)) return [];
    const [side, limitPu] = vPu > vMaxPu ? (['above', vMaxPu] as const) : (['below', vMinPu] as const);
    return [
      {
        ...{ id, kind: 'voltage', priority: 'high', element: { kind: 'bus', id: busId }, lingers: true },
        delayed: beyondPu < GROSS_DEADBANDS * voltageDeadbandPu,
        message: `${busId} reached ${(vPu * baseKv).toFixed(1)} kV, ${side} its limit of ${(limitPu * baseKv).toFixed(1)} kV.`,
        advice: 'Check that set-points are being sent, and that the margin is "verified".',
      },
    ];
  });
  if (dead.length === 0) return outside;
  const deEnergised: Condition = {
    ...{ id: 'de-energised', kind: 'voltage', priority: 'high', element: { kind: 'bus', id: dead[0] } },
    message: `De-energised: ${nameSome(dead)}.`,
    advice: 'Release a line that feeds it, then ask to close that line.',
  };
  return [deEnergised, ...outside];
}

export function loadingConditions(
  grid: GridCase,
  snapshot: GoodSnapshot,
  { loadingDeadbandPercent }: Settings,
  isActive: IsActive,
): Condition[] {
  return lineReadings(grid, snapshot).flatMap(({ line, flowMw }): Condition[] => {
    const id = `loading:${line.id}`;
    const severe = flowMw > shortTermLimitMw(line);
    const alarmShare = 1 + (loadingDeadbandPercent / 100) * deadbandShare(id, isActive);
    if (!severe && flowMw <= alarmShare * continuousLimitMw(line)) return [];
    const limit = severe
      ? `short-term limit of ${shortTermLimitMw(line).toFixed(0)}`
      : `limit of ${continuousLimitMw(line).toFixed(0)}`;
    return [
      {
        ...{ id, kind: 'loading', element: { kind: 'line', id: line.id }, lingers: true, delayed: !severe },
        priority: severe ? 'high' : 'medium',
        message: `${line.id} reached ${flowMw.toFixed(0)} MW, above its ${limit} MW.`,
        advice: 'Approve a proposal that relieves it, or have the load reduced.',
      },
    ];
  });
}

export function converterConditions(grid: GridCase, { converterAvailable }: GoodSnapshot): Condition[] {
  return grid.converters
    .filter(({ inService }, index) => inService && !converterAvailable[index])
    .map(({ id }) => ({
      ...{ id: `converter:${id}`, kind: 'converter', priority: 'high', element: { kind: 'converter', id } },
      message: `${id} has dropped out.`,
      advice: 'Dispatch goes on without it. Have the station checked.',
    }));
}

export function modelConditions(disagreement: Disagreement | undefined): Condition[] {
  if (!disagreement) return [];
  const { element, finding } = disagreement;
  return [
    {
      ...{ id: `model:${element.kind}:${element.id}`, kind: 'model', priority: 'high', element, lingers: true },
      message: sentence(finding),
      advice: 'Nothing is sent while they disagree. Check that signal and its scale, and the case file.',
    },
  ];
}

export function linkConditions(endpoints: readonly EndpointSummary[]): Condition[] {
  const words = {
    connecting: 'is not connected',
    down: 'is down',
    stalled: 'has stalled',
    'wrong-map': 'has the wrong map',
  };
  return endpoints.flatMap(({ id, state }): Condition[] =>
    state === 'up'
      ? []
      : [
          {
            ...{ id: `link:${id}`, kind: 'link', priority: 'high', lingers: true },
            message: `The link to ${id} ${words[state]}.`,
            advice: 'The converters keep their droop lines. The Link page says what to check.',
          },
        ],
  );
}

export function badValueConditions({ faults }: Snapshot): Condition[] {
  const bad = faults.filter(({ quality }) => quality === 'not-a-number' || quality === 'out-of-range');
  if (bad.length === 0) return [];
  return [
    {
      ...{ id: 'bad-values', kind: 'stale-data', priority: 'high', lingers: true },
      message: `Implausible values from ${nameSome(bad.map(({ source }) => source))}.`,
      advice: 'Nothing is sent meanwhile. The Link page shows the raw values.',
    },
  ];
}

export function staleConditions(ageMs: number, { staleAfterS }: Settings): Condition[] {
  if (ageMs <= staleAfterS * 1000) return [];
  return [
    {
      ...{ id: 'stale-data', kind: 'stale-data', priority: 'high' },
      message: `No good data for more than ${staleAfterS} s.`,
      advice: 'The screen shows old values and nothing is sent. Restore the link.',
    },
  ];
}

export function unsettledBreakerConditions(grid: GridCase, { breakers }: Snapshot): Condition[] {
  return grid.lines.flatMap(({ id }, index): Condition[] =>
    isSettled(breakers[index])
      ? []
      : [
          {
            ...{ id: `position:${id}`, kind: 'breaker', priority: 'high', element: { kind: 'line', id } },
            message: `The breaker of ${id} is neither open nor closed.`,
            advice: 'Nothing is sent until its position is known. Have it checked on site.',
          },
        ],
  );
}

/** A lock that the console set itself is an alarm until an operator releases it. */
export function lockConditions(locks: readonly LineLock[]): Condition[] {
  return locks
    .filter(({ cause }) => cause !== 'operator')
    .map(({ lineId, cause, note }) => ({
      ...{ id: `${cause}:${lineId}`, priority: 'high', element: { kind: 'line', id: lineId } },
      kind: cause === 'interrupted-sequence' ? 'sequence' : 'breaker',
      message: note,
      advice: `${lineId} is locked where it stands. Release it once it has been checked.`,
    }));
}

export function leftTransitionConditions(state: ConsoleState): Condition[] {
  if (state.inEffect?.purpose !== 'transition' || isSwitching(state)) return [];
  return [
    {
      ...{ id: 'transition-left', kind: 'sequence', priority: 'high' },
      message: 'The plant still holds a transition dispatch, which is meant to last seconds.',
      advice: 'Enter Dispatch, or clear whatever is holding the dispatch up.',
    },
  ];
}

export function journalConditions(failure: string | undefined): Condition[] {
  if (failure === undefined) return [];
  return [
    {
      ...{ id: 'journal', kind: 'journal', priority: 'high' },
      message: sentence(`the journal cannot be written: ${failure}`),
      advice: 'No command is sent until it can. Free the disk or the file soon: only some hours of entries can wait.',
    },
  ];
}
