import type { ContingencyChange, ContingencySummary } from '../analysis/contingency/comparison.ts';
import type { OutageRef } from '../analysis/contingency/contingencies.ts';
import { putsLoadAtRisk, type Risk } from '../analysis/contingency/risks.ts';
import type { Outage } from '../analysis/power-flow/result.ts';
import type { Security } from '../case/case.ts';
import type { ConductorCase } from '../case/forms.ts';
import type { Economics, SetPoint, Violation } from '../case/operating-point.ts';
import type { Operation } from '../case/topology.ts';
import type { Extremes } from '../model/limits.ts';
import type { AcSchedule } from '../problems/ac-schedule.ts';
import type { Dispatch, EmergencyDispatch, Margin } from '../problems/dispatch/result.ts';

export interface AdviceOptions {
  margin: Margin;
  maxOperations: number;
  /** The most switchable lines that an option leaves open, unless it clears a violation or more are open now. */
  maxOpenLines?: number;
  /** By default the case's own. Under `n-1`, no option is advised that puts load at risk or makes an outage insecure. */
  security?: Security;
  exempt?: readonly OutageRef[];
  /** Where the grid is the DC layer of a case with AC networks: that case as it is now, and the schedule in force. */
  ac?: { grid: ConductorCase; schedule: AcSchedule };
  /** Each operation must save both this much and this share of the loss, or with costs their value, unless it clears a violation. */
  minSavingMw: number;
  minSavingShare: number;
  /** The most voltage across a breaker at which it may close, for lines with no limit of their own. */
  closingLimitPu: number;
  timeLimitS: number;
  /** Options that are already proposed. They are assessed whatever the search finds, and start it. */
  proposed?: Operation[][];
  /** The incumbent of the last search on this topology, if that reached its time limit. */
  incumbent?: Operation[];
  /** `bestDispatch` of the present topology, where the caller has it: on a large grid it takes much of the time. */
  present?: Dispatch | EmergencyDispatch;
  now?: () => number;
}

/** The best dispatch on one topology. */
export interface StudyResult extends Extremes, Partial<Economics>, ContingencySummary {
  lossMw: number;
  /** Out of each line's `from` bus, in case order. */
  lineMw: number[];
  /** Into the DC grid, in case order. */
  converterMw?: number[];
  /** Empty unless no dispatch is feasible. */
  violations: Violation[];
  /** Of the lines alone, by an older ranking than that of `worstContingency`. */
  worstOutage?: Outage;
  /** With security: a contingency that constrains this dispatch. */
  bindingOutage?: OutageRef;
}

/** Each step's worst loading is that of the state which it leaves behind. */
export type SwitchStep =
  | ({ kind: 'dispatch'; purpose: 'transition' | 'final'; setPoints: SetPoint[] } & Extremes)
  | ({ kind: 'operate'; operation: Operation; interruptedKa?: number; acrossKv?: number } & Extremes);

export interface SwitchOption {
  /** Closings first. */
  operations: Operation[];
  before: StudyResult;
  /** Absent where the operations split the grid or cut load off, or no dispatch was found for afterwards. */
  after?: StudyResult;
  /** Of loss; negative where that rises. */
  savingMw: number;
  /** With costs: the money that it saves. */
  savingPerH?: number;
  /** Where it is judged by more than the DC grid's loss: the MW of loss that would be worth as much. See `benefitMwOf`. */
  benefitMw?: number;
  /** That benefit over the present loss. */
  savingShare: number;
  /** What it makes worse, load first. */
  risks?: Risk[];
  /** The worst few, before and after. */
  contingencies?: ContingencyChange[];
  /** With security: the contingencies that are secure only afterwards. */
  secures?: OutageRef[];
  /** Violations that no dispatch clears on the present topology, and that this option clears without worsening any. */
  relieves: Violation[];
  /** Empty when `obstacle` says why there is no safe way. */
  steps: SwitchStep[];
  /** The blocking reason. Journals store it under this name. */
  obstacle?: string;
}

/** What an option is worth, on the scale of the thresholds. */
export function benefitMwOf({ benefitMw, savingMw }: Pick<SwitchOption, 'benefitMw' | 'savingMw'>): number {
  return benefitMw ?? savingMw;
}

/** Whether one outage would cut off load afterwards that it does not now. */
export function exposesLoad({ risks = [] }: Pick<SwitchOption, 'risks'>): boolean {
  return risks.some(putsLoadAtRisk);
}

/** Whether it newly leaves a station, or a part of the grid, on one line. */
export function losesRedundancy({ risks = [] }: Pick<SwitchOption, 'risks'>): boolean {
  return risks.some(({ kind }) => kind === 'radial' || kind === 'single-fed');
}

export function restoresLoad({ relieves }: Pick<SwitchOption, 'relieves'>): boolean {
  return relieves.some(({ quantity }) => quantity === 'unserved-load');
}

export interface Advice {
  /** Up to three really different options whose every operation meets the threshold, best first. Usually none. */
  options: SwitchOption[];
  /** The fresh figures of `AdviceOptions.proposed`, in its order, and whether each still meets the threshold. */
  proposed: { option: SwitchOption; worthwhile: boolean }[];
  /** The best that the search found, if it was cut short. The next can go on from there. */
  incumbent?: Operation[];
  /** Proven relative gap of the search within `maxOperations`; absent with no dispatch on any topology. */
  gap?: number;
  solveMs: number;
}
