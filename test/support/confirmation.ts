import { exposuresOf } from '../../electron/protocol/security.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';

/** The command that confirms an option, and acknowledges whatever it is shown to leave on one line. */
export function confirmation({ proposals }: ConsoleState, choice: { proposalId: string; optionId: string }) {
  const option = proposals.find(({ id }) => id === choice.proposalId)?.options.find(({ id }) => id === choice.optionId);
  return { type: 'confirm', ...choice, acknowledged: exposuresOf(option ?? {}).map(({ outage }) => outage) } as const;
}
