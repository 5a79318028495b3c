import { Refusal } from '../protocol/refusal.ts';
import type { ConsoleState } from '../protocol/state.ts';

const SET_POINT_INPUTS = ['mode', 'settings', 'overrides', 'signalOverrides', 'exemptions'] as const;
/** A lock holds a breaker, so it bears on advice and on no set-point. */
const BEARING_ON = { 'set-points': SET_POINT_INPUTS, advice: [...SET_POINT_INPUTS, 'locks'] } as const;

/** What an operator can change while the solver is at work. The reducer replaces each part only when it changes. */
export type OperatorInputs = Pick<ConsoleState, (typeof BEARING_ON.advice)[number]>;

/** It was worked out under inputs that have changed. Nothing is wrong, and it can be worked out again. */
export class Outdated extends Refusal {}

export function inputsOf({
  mode,
  settings,
  overrides,
  signalOverrides,
  exemptions,
  locks,
}: ConsoleState): OperatorInputs {
  return { mode, settings, overrides, signalOverrides, exemptions, locks };
}

export function changedInput(
  result: keyof typeof BEARING_ON,
  then: OperatorInputs,
  now: OperatorInputs,
): string | undefined {
  const changed = BEARING_ON[result].find((input) => then[input] !== now[input]);
  return changed === 'signalOverrides' ? 'signals in use' : changed;
}
