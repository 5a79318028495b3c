import type { SequenceOutcome } from '../../electron/protocol/records.ts';
import type { ConsoleState, Sequence } from '../../electron/protocol/state.ts';
import { capitalised } from '../../solver/case/wording.ts';
import { titleOf } from '../captions.ts';

export interface LastOutcome {
  outcome: SequenceOutcome | 'withdrawn';
  heading: string;
  reason?: string;
  ageMs: number;
  /** A sequence that was stopped or failed. */
  unfinished?: Sequence;
  /** It keeps the panel open. */
  needsReading: boolean;
}

const SHOWN_MS = 600_000;
/** How long the panel stays open after an outcome that asks for no action. */
const READING_MS = 20_000;

/** What became of the last proposal: the end of its sequence or its withdrawal, whichever came later. */
export function lastOutcomeOf({ sequence, withdrawn }: ConsoleState, nowMs: number): LastOutcome | undefined {
  const endedAtMs = sequence?.endedAtMs ?? -Infinity;
  const ageMs = nowMs - Math.max(endedAtMs, withdrawn?.atMs ?? -Infinity);
  if (ageMs >= SHOWN_MS) return undefined;
  const isFresh = ageMs < READING_MS;
  if (withdrawn && withdrawn.atMs > endedAtMs) {
    const heading = `${capitalised(withdrawn.title)}: withdrawn`;
    return { outcome: 'withdrawn', heading, reason: withdrawn.reason, ageMs, needsReading: isFresh };
  }
  if (!sequence?.outcome) return undefined;
  const { outcome, operations, stop, reason } = sequence;
  const unfinished = outcome === 'completed' ? undefined : sequence;
  return {
    outcome,
    heading: `${titleOf(operations)}: ${outcome}`,
    reason: stop?.tooLate ? `Stop came too late: every breaker had had its command. ${reason ?? ''}` : reason,
    ageMs,
    unfinished,
    needsReading: isFresh || unfinished !== undefined,
  };
}
