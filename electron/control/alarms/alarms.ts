import type { Clock } from '../../clock.ts';
import type { AlarmChange } from '../../protocol/events.ts';
import type { Alarm, Priority } from '../../protocol/records.ts';
import { Refusal } from '../../protocol/refusal.ts';
import type { Recorder } from '../recorder.ts';

/** Something abnormal that holds now. */
export interface Condition extends Pick<Alarm, 'id' | 'kind' | 'priority' | 'message' | 'advice' | 'element'> {
  /** It must hold for the alarm delay before it is raised. */
  delayed?: boolean;
  /** It could chatter, so it must be gone for the alarm delay before it returns, and it keeps its first words. */
  lingers?: boolean;
  /** Its words have changed in substance, and are logged even though it lingers. */
  isRestated?: boolean;
}

interface Watch {
  source: string;
  condition: Condition;
  sinceMs: number;
  goneSinceMs?: number;
}

const MUTE_MINUTES = 10;

const RANK: Record<Priority, number> = { low: 0, medium: 1, high: 2 };

/** The alarm states of ISA-18.2, with on- and off-delays and timed shelving. */
export class Alarms {
  readonly #recorder: Recorder;
  readonly #clock: Clock;
  readonly #watches = new Map<string, Watch>();

  constructor(recorder: Recorder, clock: Clock) {
    this.#recorder = recorder;
    this.#clock = clock;
  }

  /** Takes every condition that one source sees now. Those that it reported before, and no longer does, are gone. */
  report(source: string, conditions: readonly Condition[]): void {
    const nowMs = this.#clock.elapsedMs();
    const delayMs = this.#recorder.state.settings.alarmDelayS * 1000;
    for (const condition of conditions) {
      // A condition that grows worse must hold as such for the delay.
      const watch = this.#watches.get(condition.id);
      const sinceMs = watch && RANK[condition.priority] <= RANK[watch.condition.priority] ? watch.sinceMs : nowMs;
      this.#watches.set(condition.id, { source, condition, sinceMs });
      if (!condition.delayed || nowMs - sinceMs >= delayMs) this.#raise(condition);
    }
    const present = new Set(conditions.map(({ id }) => id));
    for (const [id, watch] of this.#watches) {
      if (watch.source !== source || present.has(id)) continue;
      watch.goneSinceMs ??= nowMs;
      const alarm = this.#active(id);
      if (alarm && watch.condition.lingers && nowMs - watch.goneSinceMs < delayMs) continue;
      this.#watches.delete(id);
      if (alarm) this.#return(alarm);
    }
  }

  isActive(id: string): boolean {
    return this.#active(id) !== undefined;
  }

  acknowledge(ids: readonly string[], operator: string): void {
    for (const id of ids) {
      const alarm = this.#find(id);
      if (!alarm || alarm.state === 'acknowledged') continue;
      const state = alarm.state === 'unacknowledged' ? 'acknowledged' : 'normal';
      this.#record('acknowledged', { ...alarm, state }, operator);
    }
  }

  shelve(id: string, minutes: number, operator: string, reason?: string): void {
    const shelvedUntilMs = Math.round(this.#clock.elapsedMs() + minutes * 60_000);
    this.#record('shelved', { ...this.#listed(id), shelvedUntilMs, shelvedBecause: reason || undefined }, operator);
  }

  unshelve(id: string, operator?: string): void {
    const { shelvedUntilMs, ...alarm } = this.#listed(id);
    if (shelvedUntilMs === undefined) throw new Refusal('That alarm is not shelved.');
    delete alarm.shelvedBecause;
    this.#record('unshelved', alarm, operator);
  }

  mute(operator: string): void {
    const untilMs = Math.round(this.#clock.elapsedMs() + MUTE_MINUTES * 60_000);
    this.#recorder.note({ type: 'muted', untilMs, minutes: MUTE_MINUTES, operator });
  }

  unmute(operator?: string): void {
    if (this.#recorder.state.mutedUntilMs === undefined) return;
    this.#recorder.note({ type: 'unmuted', ...(operator && { operator }) });
  }

  /** A mute is the shelving of the sound. */
  endExpiredShelving(): void {
    if ((this.#recorder.state.mutedUntilMs ?? Infinity) <= this.#clock.elapsedMs()) this.unmute();
    for (const { id, shelvedUntilMs } of this.#recorder.state.alarms) {
      if (shelvedUntilMs !== undefined && shelvedUntilMs <= this.#clock.elapsedMs()) this.unshelve(id);
    }
  }

  #raise({ id, kind, priority, message, advice, element, lingers, isRestated }: Condition): void {
    const words = { id, kind, priority, message, advice, ...(element && { element }) };
    const raised = { ...words, state: 'unacknowledged', raisedUtcMs: Math.round(this.#clock.utcMs()) } as const;
    const known = this.#find(id);
    if (known && RANK[priority] > RANK[known.priority]) {
      // It has grown worse than what was acknowledged or shelved.
      this.#record('raised', raised);
    } else if (!known || known.state === 'returned-unacknowledged') {
      this.#record('raised', { ...known, ...raised });
    } else if ((!lingers || isRestated) && known.message !== message) {
      this.#record('updated', { ...known, ...words });
    }
  }

  /** A shelved alarm stays listed, so that its shelving holds if the condition comes back. */
  #return(alarm: Alarm): void {
    const finished = alarm.state === 'acknowledged' && alarm.shelvedUntilMs === undefined;
    this.#record('returned', { ...alarm, state: finished ? 'normal' : 'returned-unacknowledged' });
  }

  #find(id: string): Alarm | undefined {
    return this.#recorder.state.alarms.find((alarm) => alarm.id === id);
  }

  #active(id: string): Alarm | undefined {
    const alarm = this.#find(id);
    return alarm?.state === 'returned-unacknowledged' ? undefined : alarm;
  }

  #listed(id: string): Alarm {
    const alarm = this.#find(id);
    if (!alarm) throw new Refusal('That alarm is no longer on the list.');
    return alarm;
  }

  #record(change: AlarmChange, alarm: Alarm, operator?: string): void {
    this.#recorder.note({ type: 'alarm', change, alarm, ...(operator && { operator }) });
  }
}

/** For each element that has a value, its name as a source of alarms and what is abnormal about it. */
export type ByElement = [source: string, conditions: Condition[]][];
