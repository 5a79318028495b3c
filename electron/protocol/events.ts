import type { Remedy } from '../../solver/advice/remedy.ts';
import type { OutageRef } from '../../solver/analysis/contingency/contingencies.ts';
import type { OperatorCommand } from './commands.ts';
import type { Fault } from './faults.ts';
import type { AcFigures, Price, ScheduleRecord } from './plan.ts';
import type { Delivery } from './plant.ts';
import type {
  Alarm,
  Decision,
  DispatchRecord,
  EndpointSummary,
  Learned,
  LineLock,
  OfferedLoad,
  Order,
  Override,
  Proposal,
  Selection,
  SequenceOutcome,
  SessionHeader,
  ShiftNote,
  Stamp,
  StepSummary,
} from './records.ts';
import type { Exemption, SecurityAssessment } from './security.ts';
import type { Mode, Settings } from './settings.ts';
import type { SignalOverride, SignalRef } from './signals.ts';
import type { ConsoleState, Reading } from './state.ts';

export type AlarmChange = 'raised' | 'updated' | 'returned' | 'acknowledged' | 'shelved' | 'unshelved';
/** Everything that happens in a session. These are stored: a field may be added, and none may change its meaning. */
export type ConsoleEvent =
  | { type: 'session-started'; header: SessionHeader }
  | { type: 'session-ended'; reason: string }
  /** `cycle` is absent on the extra readings of a switching sequence. `lossMw` is null on bad data. */
  | ({ type: 'snapshot'; cycle?: number } & Omit<Reading, 'atMs'>)
  /** Of every generator whose price or schedule the profile gives. */
  | { type: 'prices'; prices: Price[] }
  | { type: 'ac-schedule'; schedule: ScheduleRecord }
  /** Those of the last schedule. On a large network they are logged less often than it is. */
  | { type: 'ac-figures'; figures: AcFigures }
  | { type: 'cycles-missed'; count: number }
  /** The journal failed for longer than entries could wait. `counts` is by type; `state` is what they led to. */
  | {
      type: 'entries-dropped';
      sinceMs: number;
      counts: Record<string, number>;
      state: Omit<ConsoleState, 'at' | 'grid' | 'wholeCase'>;
    }
  | { type: 'dispatch'; dispatch: DispatchRecord }
  /** Nothing is sent from now until the next dispatch. */
  | { type: 'dispatch-held'; reason: string }
  /** `passedUpMw`: the saving of a proposal that waits or was rejected. */
  | { type: 'search'; solveMs: number; gap?: number; passedUpMw?: number; passedUpPerH?: number }
  /** Only where it differs notably from the last. `insecure` is there when that list or the islanding has changed, `newly` if it has grown. */
  | { type: 'security'; screening: SecurityAssessment; insecure?: OutageRef[]; newly?: OutageRef[] }
  | { type: 'security-unknown'; reason: string }
  | { type: 'remedy'; remedy: Remedy }
  /** They were for another topology, or other terms. */
  | { type: 'remedies-dropped' }
  | { type: 'outage-exempted'; exemption: Exemption }
  | { type: 'exemption-revoked'; outage: OutageRef; operator: string }
  | { type: 'command'; commandId: number; order: Order; proposalId?: string }
  | ({ type: 'read-back'; commandId: number; proposalId?: string } & Delivery)
  | { type: 'proposal-raised'; proposal: Proposal }
  | { type: 'proposal-updated'; proposal: Proposal }
  | { type: 'proposal-withdrawn'; proposalId: string; reason: string }
  | { type: 'selected'; selection: Selection; operator: string }
  | { type: 'selection-ended'; proposalId: string; reason: string }
  | { type: 'decision'; decision: Decision }
  | { type: 'refusal'; command: OperatorCommand['type']; reason: string; proposalId?: string; operator?: string }
  | { type: 'sequence-started'; proposalId: string; steps: StepSummary[] }
  /** `tooLate`: every breaker of the sequence had had its command. */
  | { type: 'stop-requested'; proposalId: string; operator: string; tooLate: boolean }
  | { type: 'step-done'; proposalId: string; index: number }
  | { type: 'sequence-ended'; proposalId: string; outcome: SequenceOutcome; reason?: string }
  | { type: 'line-locked'; lock: LineLock }
  | { type: 'line-released'; lineId: string; operator: string }
  /** `wasShedMw` is on an operator's order to shed or restore a load: what the plant was set to keep off of it. */
  | { type: 'override-set'; override: Override; wasShedMw?: number }
  | { type: 'override-cleared'; kind: Override['kind']; elementId: string; operator: string; wasShedMw?: number }
  /** It stands until the next, until it is withdrawn, or until load is ordered shed or restored. */
  | { type: 'shedding-offered'; loads: OfferedLoad[] }
  | { type: 'shedding-offer-withdrawn' }
  /**
   * What the plant reports as shed of each load, whenever that changes. `settingMw` is how much it is set to keep off, where
   * the demand has fallen below that. With `isUpperBound`, a load is off altogether and nothing measures its demand.
   */
  | { type: 'shed-reported'; shedMw: number[]; settingMw?: number[]; isUpperBound?: true }
  | { type: 'signal-overridden'; override: SignalOverride }
  | ({ type: 'signal-restored'; operator: string } & SignalRef)
  | { type: 'learned'; learned: Learned }
  | { type: 'learning-reset'; operator: string }
  | { type: 'alarm'; change: AlarmChange; alarm: Alarm; operator?: string }
  | { type: 'muted'; untilMs: number; minutes: number; operator: string }
  /** With no operator, its time ran out. */
  | { type: 'unmuted'; operator?: string }
  | { type: 'link'; endpoints: EndpointSummary[] }
  | { type: 'signed-in'; operator: string; previous?: string }
  /** An empty text withdraws the note. */
  | { type: 'note-left'; note: ShiftNote }
  /** The session's clock, and the emulator with it, stands still or goes on. */
  | { type: 'exercise-paused'; paused: boolean; operator: string }
  | { type: 'mode-changed'; mode: Mode; operator: string }
  | { type: 'settings-changed'; changes: Partial<Settings>; operator: string }
  | { type: 'fault-injected'; fault: Fault; operator?: string };

export type EventType = ConsoleEvent['type'];
export type EventOf<Type extends EventType> = Extract<ConsoleEvent, { type: Type }>;

export interface Entry<Event extends ConsoleEvent = ConsoleEvent> extends Stamp {
  event: Event;
}

/** The proposal that an event belongs to: the one id that joins it to its decision, commands and outcome. */
export function proposalIdOf(event: ConsoleEvent): string | undefined {
  if ('proposal' in event) return event.proposal.id;
  if ('dispatch' in event) return event.dispatch.proposalId;
  if ('decision' in event) return event.decision.proposalId;
  if ('selection' in event) return event.selection.proposalId;
  return 'proposalId' in event ? event.proposalId : undefined;
}
