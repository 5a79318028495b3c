import type { OfferedLoad, ProposalOption } from '../../electron/protocol/records.ts';
import { describeOffer, sheddingOfferOf } from '../../electron/protocol/shedding-offer.ts';
import { type ConsoleState, isSwitching } from '../../electron/protocol/state.ts';
import { titleOf } from '../captions.ts';
import { shownUnits } from '../format.ts';

/** The urgent switch, if one is proposed that can be made. */
export function relievingOption({ proposals }: ConsoleState): ProposalOption | undefined {
  return proposals.flatMap(({ urgent, options }) => (urgent ? options : [])).find(({ obstacle }) => !obstacle);
}

/** Shedding comes after a switch that can relieve the grid, and after whatever the operator has in hand. */
export function awaitedShedding(state: ConsoleState): OfferedLoad[] | undefined {
  const isSwitchFirst = relievingOption(state) || state.proposals.some(({ origin }) => origin === 'operator');
  return isSwitching(state) || state.selection || isSwitchFirst ? undefined : sheddingOfferOf(state);
}

/** What the proposal panel leads with, in one line. */
export function awaitedDecision(state: ConsoleState): { text: string; urgent?: boolean } | undefined {
  if (state.sequence && isSwitching(state)) return { text: `Switching: ${titleOf(state.sequence.operations)}` };
  const loads = awaitedShedding(state);
  if (loads) return { urgent: true, text: `Urgent: Shed ${describeOffer(loads, shownUnits.value)}` };
  const proposal = state.proposals.find(({ urgent }) => urgent) ?? state.proposals[0];
  if (!proposal) return undefined;
  const { urgent, options } = proposal;
  return { urgent, text: `${urgent ? 'Urgent proposal' : 'Proposal'} waiting: ${titleOf(options[0].operations)}` };
}
