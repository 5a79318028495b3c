import { Refusal } from '../protocol/refusal.ts';
import type { ConsoleState } from '../protocol/state.ts';

/** What an operator can change while the solver is at work. The reducer replaces each part only when it changes. */
export type Terms = Pick<ConsoleState, 'mode' | 'settings' | 'overrides' | 'locks'>;

/** It was worked out under terms that no longer hold. Nothing is wrong, and it can be worked out again. */
export class Outdated extends Refusal {}

/** A lock holds a breaker, so it bears on advice and on no set-point. */
const BEARING_ON = {
  'set-points': ['mode', 'settings', 'overrides'],
  advice: ['mode', 'settings', 'overrides', 'locks'],
} as const;

export function termsOf({ mode, settings, overrides, locks }: ConsoleState): Terms {
  return { mode, settings, overrides, locks };
}

export function changedTerm(result: keyof typeof BEARING_ON, then: Terms, now: Terms): keyof Terms | undefined {
  return BEARING_ON[result].find((term) => then[term] !== now[term]);
}
