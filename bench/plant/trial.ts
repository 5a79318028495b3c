import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { approveWaiting } from '../../electron/app/closed-loop.ts';
import { type Session, startSession } from '../../electron/app/session.ts';
import type { Entry } from '../../electron/protocol/events.ts';
import { Refusal } from '../../electron/protocol/refusal.ts';
import { DEFAULT_SETTINGS } from '../../electron/protocol/settings.ts';
import { isSwitching } from '../../electron/protocol/state.ts';
import { bestDispatch } from '../../solver/problems/best-dispatch.ts';
import type { Plant, PlantSpec, StartPlant, Truth } from './plants.ts';

export interface TrialSpec extends PlantSpec {
  /** The steady state is judged from `JUDGED_FROM_S` to here, and then a line is switched. */
  steadyUntilS: number;
  /** Opened at an operator's request if the console has proposed nothing. */
  spareLineId: string;
}

export interface Trial {
  dispatchShare: number;
  /** High-priority alarms for which the truth gave no cause. */
  falseAlarms: string[];
  loading: number;
  outsidePu: number;
  /** The mean true loss over the optimum of the plant as built, less 1. */
  excessLoss: number;
  /** The worst of the loss shown against the truth: as a share of the truth, and in the deviations shown with it. */
  shownLossError: number;
  shownLossDeviations: number;
  /** No dispatch keeps the plant as built within its limits. */
  isInfeasible: boolean;
  switching: { completed: boolean; reason?: string; loading: number; outsidePu: number };
  entries: Entry[];
  truths: Truth[];
}

export const JUDGED_FROM_S = 40;
/** An alarm is not false for a flow that is closer to its limit than its meter can tell. */
const METER_SHARE = 0.006;
const AFTERMATH_MS = 10_000;

/** One console on one plant, with default settings, judged by what really happened there. */
export async function runTrial(spec: TrialSpec, start: StartPlant): Promise<Trial> {
  const folder = mkdtempSync(join(tmpdir(), 'mtdc-plant-'));
  const plant = await start(spec, folder);
  try {
    const { link, clock } = plant;
    const journalPath = join(folder, 'journal.sqlite');
    const session = await startSession({
      grid: spec.grid,
      link,
      clock,
      journalPath,
      settings: DEFAULT_SETTINGS,
      operator: 'bench',
    });
    const entries: Entry[] = [];
    session.subscribe((added) => entries.push(...added));
    try {
      await session.command({ type: 'set-mode', mode: 'dispatch' });
      await session.run(spec.steadyUntilS * 1000);
      const refusal = await switchALine(session, spec.spareLineId);
      while (isSwitching(session.state())) await session.run(clock.elapsedMs() + 1000);
      await session.run(clock.elapsedMs() + AFTERMATH_MS);
      const { outcome, reason = refusal } = session.state().sequence ?? {};
      return judge(spec, plant, entries, { completed: outcome === 'completed', reason });
    } finally {
      await session.close('The trial has ended.');
    }
  } finally {
    await plant.close();
    rmSync(folder, { recursive: true });
  }
}

/** Gives the reason where it is refused. */
async function switchALine(session: Session, lineId: string): Promise<string | undefined> {
  let refusal: string | undefined;
  const stop = session.subscribe((entries) => {
    for (const { event } of entries) if (event.type === 'refusal') refusal = event.reason;
  });
  if (session.state().proposals.length === 0) {
    await session
      .command({ type: 'request-switch', operations: [{ lineId, action: 'open' }] })
      .catch((error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
      });
  }
  await approveWaiting(session);
  stop();
  return refusal ?? session.state().proposals.at(0)?.options[0].obstacle;
}

function judge(
  { grid, steadyUntilS }: TrialSpec,
  plant: Plant,
  entries: Entry[],
  ending: Pick<Trial['switching'], 'completed' | 'reason'>,
): Trial {
  const truths = plant.truths();
  const between = (fromS: number, toS: number): Truth[] => truths.filter(({ t }) => t >= fromS && t <= toS);
  const extremes = (span: Truth[]): { loading: number; outsidePu: number } => ({
    loading: Math.max(...span.map(({ loading }) => loading)),
    outsidePu: Math.max(
      ...span.map(({ v }) =>
        Math.max(...grid.buses.map(({ vMinPu, vMaxPu }, bus) => Math.max(v[bus] - vMaxPu, vMinPu - v[bus]))),
      ),
    ),
  });
  const meanLossMw = (span: Truth[]): number => span.reduce((sum, { lossMw }) => sum + lossMw, 0) / span.length;
  const optimum = bestDispatch(plant.asBuilt, { margin: 'none', timeLimitS: 60 });
  const isInfeasible = !optimum || 'violations' in optimum;

  const steady = entries.filter(({ elapsedMs }) => elapsedMs < steadyUntilS * 1000);
  const readings = steady.flatMap(({ event, elapsedMs }) =>
    event.type === 'snapshot' && event.cycle ? [{ ...event, atS: elapsedMs / 1000 }] : [],
  );
  const shown = readings
    .filter(({ atS }) => atS >= JUDGED_FROM_S)
    .map(({ lossMw, lossSigmaMw = 0, atS }) => {
      const trueMw = meanLossMw(between(atS - 1, atS));
      const errorMw = Math.abs((lossMw ?? Infinity) - trueMw);
      return { share: errorMw / trueMw, deviations: errorMw / lossSigmaMw };
    });
  const falseAlarms = entries.flatMap(({ event, elapsedMs }) => {
    if (event.type !== 'alarm' || event.change !== 'raised' || event.alarm.priority !== 'high') return [];
    const { id, kind, message } = event.alarm;
    const { loading, outsidePu } = extremes(between(elapsedMs / 1000 - 2, elapsedMs / 1000 + 0.5));
    const isTrue =
      (kind === 'loading' && loading > SHORT_TERM_LOADING - METER_SHARE) ||
      (id.startsWith('voltage') && outsidePu > 0) ||
      (id === 'emergency' && isInfeasible);
    return isTrue ? [] : [`${elapsedMs / 1000} s: ${message}`];
  });
  const judged = between(JUDGED_FROM_S, steadyUntilS);
  return {
    dispatchShare:
      steady.filter(({ event }) => event.type === 'read-back' && event.outcome === 'confirmed').length /
      readings.length,
    falseAlarms,
    ...extremes(judged),
    excessLoss: meanLossMw(judged) / (optimum?.lossMw ?? NaN) - 1,
    shownLossError: Math.max(...shown.map(({ share }) => share)),
    shownLossDeviations: Math.max(...shown.map(({ deviations }) => deviations)),
    isInfeasible,
    switching: { ...ending, ...extremes(between(steadyUntilS, Infinity)) },
    entries,
    truths,
  };
}

/** Of every line of the benchmark's cases. */
export const SHORT_TERM_LOADING = 1.2;
