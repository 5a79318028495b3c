import type { SwitchOption, SwitchStep } from '../../solver/advice/switch-option.ts';
import type { OutageRef } from '../../solver/analysis/contingency/contingencies.ts';
import type { ConductorCase, DcLayer } from '../../solver/case/forms.ts';
import type { Economics, SetPoint, Violation } from '../../solver/case/operating-point.ts';
import type { Operation } from '../../solver/case/topology.ts';
import type { LoadChange } from '../../solver/problems/dispatch/result.ts';
import type { Benefit } from './benefit.ts';
import type { OverrideRequest } from './commands.ts';
import type { ElementRef } from './elements.ts';
import type { EndpointStatus } from './plant.ts';
import type { Mode, Settings } from './settings.ts';

// The things that journal entries carry and the screen shows. Every `…Ms` instant here is on the session's own
// clock (`Entry.elapsedMs`), which a change of the computer's time cannot disturb.

export interface SessionHeader {
  softwareVersion: string;
  /** What the cycle works on: the case, or its DC layer where it has AC networks. */
  grid: DcLayer;
  /** Only with AC networks. */
  wholeCase?: ConductorCase;
  /** The case or the profile gives costs. */
  priced?: true;
  plant: { kind: 'emulator' | 'rig'; name: string };
  /** The link file in use, as JSON. */
  link: unknown;
  /** The loads that the link can shed. */
  sheddable?: string[];
  /** Absent in the journals of releases that did not log their offers of load shedding. */
  logsSheddingOffers?: true;
  settings: Settings;
  mode: Mode;
  operator?: string;
}

export interface DispatchRecord {
  id: number;
  purpose: 'cycle' | 'transition' | 'final' | 'restore';
  status: 'optimal' | 'feasible' | 'emergency';
  /** Checked on the measured topology. In Monitor they are logged and not sent. */
  setPoints: SetPoint[];
  lossMw: number;
  /** What the best dispatch would lose had no line been switched by approval; absent where it has none. */
  noSwitchingLossMw?: number;
  /** With costs: those of the optimum, and what it saves over the best dispatch had no line been switched. */
  economics?: Economics;
  savingPerH?: number;
  /** Why nothing flows, where nothing does. */
  notes?: string[];
  solveMs: number;
  heldBand?: number;
  /** True where a ramp limit keeps these set-points short of the optimum. */
  ramping?: boolean;
  /** In an emergency: the binding constraints, and the least change of load that clears them. */
  violations?: Violation[];
  reliefMw?: number;
  reliefChanges?: LoadChange[];
  proposalId?: string;
}

/** A step as the operator sees it. Its set-points are worked out afresh, and logged, when it is taken. */
export type StepSummary = SwitchStep extends infer Step
  ? Step extends SwitchStep
    ? Omit<Step, 'setPoints'> & { /** Of a dispatch: into the DC grid, in case order. */ converterMw?: number[] }
    : never
  : never;

export function operationsOf(steps: readonly StepSummary[]): Operation[] {
  return steps.flatMap((step) => (step.kind === 'operate' ? [step.operation] : []));
}

export interface ProposalOption extends Omit<SwitchOption, 'steps'> {
  /** Its operations in words, which are its identity. */
  id: string;
  steps: StepSummary[];
  /** The lines that it closes which last opened by a trip, with its time if that was in this session. */
  recloses?: { lineId: string; trippedUtcMs?: number }[];
}

export interface Proposal {
  /** Joins it to its decision, commands and outcome. Unique within a session. */
  id: string;
  origin: 'solver' | 'operator';
  urgent: boolean;
  /** The recommended option, then its alternatives. The first never changes its operations. */
  options: ProposalOption[];
  gap?: number;
}

export interface Selection {
  proposalId: string;
  optionId: string;
  expiresAtMs: number;
}

export interface Decision extends Benefit {
  proposalId: string;
  verdict: 'approved' | 'rejected';
  operations: Operation[];
  operator: string;
  reason?: string;
  /** What it newly leaves on one line, as the operator accepted it. */
  acknowledged?: Exposure[];
}

export type Order =
  | { kind: 'set-points'; dispatchId: number }
  | { kind: 'breaker'; operation: Operation }
  /** All that is to be off of each load, in case order. */
  | { kind: 'shed'; shedMw: number[] };

/** One load of an offer of load shedding. */
export interface OfferedLoad {
  id: string;
  /** What is to go now. */
  mw: number;
  /** The order: that and what is shed already. */
  shedMw: number;
}

export interface LineLock {
  lineId: string;
  /** Where it is held, which is where it stood when it was locked. */
  closed: boolean;
  cause: 'operator' | 'trip' | 'breaker-failure' | 'interrupted-sequence';
  note: string;
  operator?: string;
}

export type Override = OverrideRequest & { operator: string; note?: string };

export const OVERRIDDEN = {
  'converter-out': 'converter',
  'converter-order': 'converter',
  'generator-pin': 'generator',
  'line-derate': 'line',
  'load-shed': 'load',
} as const satisfies Record<Override['kind'], ElementRef['kind']>;

/** What the console has learned of the plant, and how far inside its limits it keeps. Lists are in case order. */
export interface Learned {
  /** The typical residual, in deviations: up to about 1 on sound instruments, and 0 on a plant that is just its case. */
  misfit: number;
  lines: { resistanceOhm: number; sigmaOhm: number; backOffMw: number }[];
  converters: { ratedLossMw: number; sigmaMw: number; sensorOffsetPu: number }[];
  buses: { meterErrorPu: number; backOffPu: number }[];
}

export type AlarmKind =
  | 'voltage'
  | 'loading'
  | 'supply'
  | 'link'
  | 'stale-data'
  | 'model'
  | 'solver'
  | 'dispatch'
  | 'converter'
  | 'breaker'
  | 'sequence'
  | 'security'
  | 'case'
  | 'journal';

export type Priority = 'high' | 'medium' | 'low';

export interface Alarm {
  /** The same for the same condition on the same element. */
  id: string;
  kind: AlarmKind;
  priority: Priority;
  message: string;
  /** What the operator can do about it. */
  advice: string;
  element?: ElementRef;
  /** `normal` takes it off the list. */
  state: 'unacknowledged' | 'acknowledged' | 'returned-unacknowledged' | 'normal';
  raisedUtcMs: number;
  shelvedUntilMs?: number;
  shelvedBecause?: string;
}

export type EndpointSummary = Pick<EndpointStatus, 'id' | 'state' | 'detail'>;

export type SequenceOutcome = 'completed' | 'stopped' | 'failed';

export interface Stamp {
  /** Counts from 1 in each session, with no gaps. */
  seq: number;
  /** Whole milliseconds since 1970, by the computer's clock. */
  utcMs: number;
  /** Whole milliseconds since the session began; never runs backwards. */
  elapsedMs: number;
}

/** What an operator leaves for the next. It keeps its own time, since it outlasts its session. */
export interface ShiftNote {
  operator: string;
  utcMs: number;
  text: string;
}

/** What an approved switch leaves on a single line: load, or with none of that, buses and their infeed. */
export interface Exposure {
  outage: OutageRef;
  cutOffMw: number;
  islandedBusIds?: string[];
  lostInfeedMw?: number;
}

/** The name under which the console logs a change that no operator asked for. */
export const ITSELF = 'The console';

export function isOrderedOut(overrides: readonly Override[], converterId: string): boolean {
  return overrides.some(({ kind, elementId }) => kind === 'converter-out' && elementId === converterId);
}
