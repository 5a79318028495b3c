import type { ViolatedState } from './assessment.ts';
import { TUNING } from './tuning.ts';

/** Keeps a step near the dispatch at which its cuts were made. */
export interface TrustRegion {
  /** The most that a control, or a converter's power, may move. */
  radius: number;
  /** The cost of the square of each control's move. */
  proximalWeight: number;
}

/**
 * A cut's error grows with the square of the step, so a smaller error needs a shorter step to correct it. The penalty of
 * each relaxed contingency pulls against the proximal term.
 */
export function shrunk({ radius }: TrustRegion, violated: readonly ViolatedState[], relaxedCount: number): TrustRegion {
  const { weight, minExcess } = TUNING.proximal;
  return { radius, proximalWeight: (weight * Math.max(relaxedCount, 1)) / Math.max(violated[0].excess, minExcess) };
}

export function expanded({ radius }: TrustRegion, hasImproved: boolean): TrustRegion {
  return { radius: hasImproved ? TUNING.radius.growth * radius : radius, proximalWeight: 0 };
}

/** For one step, with room to correct the worst contingency. */
export function withRoomFor(region: TrustRegion, violated: readonly ViolatedState[]): TrustRegion {
  const excess = violated.find(({ corner }) => !corner)?.excess ?? 0;
  return { ...region, radius: region.radius + TUNING.radius.perExcess * excess };
}
