import type { Alarm } from '../../electron/protocol/records.ts';
import { counted } from '../../solver/case/wording.ts';
import { byUrgency, hasReturned, isShelved } from './alarm-order.ts';

export interface AlarmGroup {
  cause: Alarm;
  /** The most severe first. */
  consequences: Alarm[];
  /** The most urgent of them all, which gives the group its place and its look. */
  lead: Alarm;
}

/** By their ids: each kind of cause, and what it can bring about, the most severe first. */
const CHAINS = [
  {
    cause: /^(trip|converter):/,
    effects: [
      'unserved:',
      'de-energised',
      'loading:',
      'return:',
      'voltage:',
      'neutral:',
      'emergency',
      'insecure',
      'sequence',
      'dispatch:not-sent',
    ],
  },
  { cause: /^(link:|bad-values$)/, effects: ['stale-data', 'transition-left', 'dispatch:not-sent', 'sequence'] },
];
/** Long enough for a delayed alarm. One reading raises its alarms in any order, so a cause may also be a little late. */
const FOLLOWS_WITHIN_MS = { before: 1000, after: 60_000 };

const rankAmong = (effects: string[], { id }: Alarm): number => effects.findIndex((effect) => id.startsWith(effect));

/** Each alarm under the latest cause that it can have followed from, the most urgent group first. */
export function groupsOf(alarms: readonly Alarm[]): AlarmGroup[] {
  const ordered = byUrgency(alarms);
  // A cause that is out of sight hides nothing.
  const causes = ordered
    .filter((alarm) => !isShelved(alarm))
    .flatMap((alarm) => CHAINS.flatMap(({ cause, effects }) => (cause.test(alarm.id) ? [{ alarm, effects }] : [])))
    .sort((one, other) => other.alarm.raisedUtcMs - one.alarm.raisedUtcMs);
  const groups = new Map<Alarm, AlarmGroup>();
  for (const alarm of ordered) {
    const found = causes.find(({ alarm: { raisedUtcMs }, effects }) => {
      const laterMs = alarm.raisedUtcMs - raisedUtcMs;
      const isInTime = laterMs >= -FOLLOWS_WITHIN_MS.before && laterMs <= FOLLOWS_WITHIN_MS.after;
      return isInTime && !isShelved(alarm) && rankAmong(effects, alarm) >= 0;
    });
    const cause = found?.alarm ?? alarm;
    const group = groups.get(cause) ?? { cause, consequences: [], lead: alarm };
    groups.set(cause, group);
    if (!found) continue;
    group.consequences.push(alarm);
    group.consequences.sort(
      (one, other) =>
        Number(hasReturned(one)) - Number(hasReturned(other)) ||
        rankAmong(found.effects, one) - rankAmong(found.effects, other),
    );
  }
  return [...groups.values()];
}

/** Those of the most severe kind. Several limit alarms are only named, since one's figure could hide a worse one. */
export function consequencesInBrief(consequences: readonly Alarm[]): string {
  const [first] = consequences;
  const alike = consequences.filter(({ id }) => id.split(':')[0] === first.id.split(':')[0]);
  if (alike.length === 1 || !['loading', 'voltage'].includes(first.kind))
    return alike.map(({ message }) => message).join(' ');
  return `${counted(alike.length, `${first.kind} alarm`)}: ${alike.map(({ id, element }) => element?.id ?? id).join(', ')}.`;
}
