import { lowersSecurity, type Risk } from '../../solver/analysis/contingency/risks.ts';
import type { Security } from '../../solver/case/case.ts';
import type { ConductorCase, DcLayer } from '../../solver/case/forms.ts';
import type { Economics } from '../../solver/case/operating-point.ts';
import type { Operation } from '../../solver/case/topology.ts';
import type { Fault } from './faults.ts';
import type { AcFigures, Plan } from './plan.ts';
import type { Snapshot } from './plant.ts';
import type {
  Alarm,
  DispatchRecord,
  EndpointSummary,
  Learned,
  LineLock,
  OfferedLoad,
  Override,
  Proposal,
  Selection,
  SequenceOutcome,
  SessionHeader,
  ShiftNote,
  Stamp,
  StepSummary,
} from './records.ts';
import type { Exemption, SecurityState } from './security.ts';
import type { Mode, Settings } from './settings.ts';
import type { SignalOverride } from './signals.ts';

/** All that the screen shows of a session at one moment, but its history. Plain JSON, folded from entries. */
export interface ConsoleState extends Plan {
  /** Of the last entry. */
  at: Stamp;
  grid: DcLayer;
  /** With AC networks: the case of which `grid` is the DC layer, and its AC side as last logged. */
  wholeCase?: ConductorCase;
  acFigures?: AcFigures & { utcMs: number };
  plant: SessionHeader['plant'];
  settings: Settings;
  mode: Mode;
  operator?: string;
  note?: ShiftNote;
  /** By the trainer: the session's clock stands still. */
  paused?: boolean;
  ended?: string;
  cycle: number;
  endpoints: EndpointSummary[];
  /** The last reading, good or not. */
  reading?: Reading;
  /** The last reading in which every value was good. Its age is the data age. */
  goodReading?: Reading;
  /** The last one worked out, sent or not. */
  dispatch?: DispatchRecord;
  /** The last one that the plant confirmed. */
  inEffect?: DispatchRecord;
  /** The last set-point command, until it is read back. */
  awaited?: { commandId: number; dispatchId: number };
  /** Why nothing is being sent. */
  held?: string;
  search?: { solveMs: number; gap?: number; passedUpMw?: number; passedUpPerH?: number };
  /** At most one of the solver's and one of the operator's. */
  proposals: Proposal[];
  /** Why the last proposal went away undecided. */
  withdrawn?: { proposalId: string; title: string; reason: string; atMs: number };
  selection?: Selection;
  /** The running switching sequence, or the last one with its `outcome`. */
  sequence?: Sequence;
  locks: LineLock[];
  overrides: Override[];
  /** The loads that the link can shed, and what the plant last reported as shed of each load of the case. */
  sheddable?: string[];
  shedMw?: number[];
  /** As in the `shed-reported` entry. */
  shedSettingMw?: number[];
  isShedUpperBound?: true;
  /** As last logged: empty if there is none, and absent in a journal that logs no offers. */
  sheddingOffer?: OfferedLoad[];
  signalOverrides?: SignalOverride[];
  exemptions?: Exemption[];
  /** Absent before the first contingency analysis, and in journals that have none. */
  security?: SecurityState;
  /** Absent while the plant has shown no difference from its case. */
  learned?: Learned;
  alarms: Alarm[];
  mutedUntilMs?: number;
  /** Lasting faults that a trainer has injected. */
  faults: Fault[];
  energy: Energy;
  /** Present from the start exactly where there are costs. */
  account?: Account;
}

export interface Reading {
  atMs: number;
  snapshot: Snapshot;
  lossMw: number | null;
  /** Its standard deviation, where the losses are learned. */
  lossSigmaMw?: number;
  economics?: Economics;
}

export interface Sequence {
  proposalId: string;
  operations: Operation[];
  steps: StepSummary[];
  stepsDone: number;
  stop?: { operator: string; tooLate: boolean };
  outcome?: SequenceOutcome;
  reason?: string;
  endedAtMs?: number;
}

export interface Energy {
  lostMwh: number;
  /** Against the best dispatch had no line been switched. */
  savedMwh: number;
  /** The saving of proposals that were rejected or left waiting. */
  passedUpMwh: number;
}

/** What a session with costs has come to. Money is in the case's own unit. */
export interface Account {
  cost: number;
  /** These two are as in `Energy`. */
  costSaved: number;
  costPassedUp: number;
  curtailedMwh: number;
  deviationMwh: number;
}

export function isSwitching(state: ConsoleState): boolean {
  return state.sequence !== undefined && state.sequence.outcome === undefined;
}

/** Infinite before the first good reading. */
export function dataAgeMs(state: ConsoleState, nowMs: number): number {
  return state.goodReading ? nowMs - state.goodReading.atMs : Infinity;
}

/** What the present topology saves over never having switched. */
export function savingMw({ dispatch }: ConsoleState): number {
  return dispatch?.noSwitchingLossMw === undefined ? 0 : dispatch.noSwitchingLossMw - dispatch.lossMw;
}

/** A journal from before the setting has none, and follows its case like the default. */
export function securityOf({ settings, grid }: Pick<ConsoleState, 'settings' | 'grid'>): Security {
  const { security = 'case' } = settings;
  return security === 'case' ? (grid.security ?? 'none') : security;
}

export function lowersRequiredSecurity(state: ConsoleState, { risks = [] }: { risks?: Risk[] }): boolean {
  return securityOf(state) === 'n-1' && risks.some(lowersSecurity);
}
