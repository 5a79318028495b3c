import { fullScales } from '../../../solver/analysis/estimation/meters.ts';
import { RESPONSE_S } from '../../../solver/analysis/estimation/sensor-offsets.ts';
import { droopFlow } from '../../../solver/analysis/power-flow/droop-flow.ts';
import type { Context } from '../context.ts';
import type { Measurement, Observation } from '../estimation/measurement.ts';
import { measuredSetPoints } from '../set-point-check.ts';

/** The plant is at rest once, over this long, no flow has moved by this share of its rating but for the loads. */
const WINDOW_MS = 1000 * RESPONSE_S;
const STILL_SHARE = 0.01;
const STILL_PU = 0.002;
const POLL_MS = 1000;
export const LONGEST_SETTLING_S = 30;
/** Readings of different ages contradict each other for a moment after a step. */
const DISAGREEMENT_MS = 3000;

/** Yields how many milliseconds to wait before it goes on. */
export type Waiting<Result = void> = AsyncGenerator<number, Result, void>;

/** Observes, and again for a moment while the readings disagree. */
export async function* agreed({ clock }: Context, observe: () => Promise<Observation>): Waiting<Observation> {
  const giveUpAtMs = clock.elapsedMs() + DISAGREEMENT_MS;
  for (; ; yield POLL_MS) {
    const observation = await observe();
    if (!('unusable' in observation) || !observation.mayPass || clock.elapsedMs() >= giveUpAtMs) return observation;
  }
}

/** Waits out the settling time, and then until the plant has been seen to be at rest or to follow at once. */
export async function* settled(
  context: Context,
  observe: () => Promise<Observation>,
): Waiting<{ observation: Observation; isAtRest: boolean }> {
  const { clock, recorder } = context;
  const seen: Measurement[] = [];
  yield recorder.state.settings.settleS * 1000;
  for (const giveUpAtMs = clock.elapsedMs() + LONGEST_SETTLING_S * 1000; ; yield POLL_MS) {
    const observation = yield* agreed(context, observe);
    if ('unusable' in observation) return { observation, isAtRest: false };
    const before = seen.findLast(({ atMs }) => observation.atMs - atMs >= WINDOW_MS);
    const isAtRest = observation.isIdeal || (before !== undefined && isStill(before, observation));
    if (isAtRest || clock.elapsedMs() >= giveUpAtMs) return { observation, isAtRest };
    seen.push(observation);
  }
}

function isStill(before: Measurement, { physical, snapshot }: Measurement): boolean {
  const { lines, buses } = droopFlow(physical, measuredSetPoints(before));
  const ratingsMw = fullScales(physical).lineMw;
  return (
    lines.every(({ fromMw }, line) => Math.abs(fromMw - snapshot.lineMw[line]) <= STILL_SHARE * ratingsMw[line]) &&
    buses.every(({ vPu }, bus) => Math.abs(vPu - snapshot.busPu[bus]) <= STILL_PU)
  );
}
