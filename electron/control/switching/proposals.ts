import { firstFew } from '../../../solver/advice/shortlist.ts';
import { type Advice, benefitMwOf, type SwitchOption } from '../../../solver/advice/switch-option.ts';
import { amountIn, moneyIn, PER_HOUR, type Units, unitsOf } from '../../../solver/case/units.ts';
import type { Proposal, ProposalOption } from '../../protocol/records.ts';
import { Refusal } from '../../protocol/refusal.ts';
import { lowersRequiredSecurity } from '../../protocol/state.ts';
import type { Context } from '../context.ts';
import { differsNotably, optionId, toProposalOption } from './proposal-options.ts';
import { Rejections } from './rejections.ts';
import { whySafer } from './safer-option.ts';

const REMEMBERED_OUTCOMES = 200;
/** A standing proposal lives on down to this share of the threshold that raised it, so that noise cannot flicker it. */
const HOLDING_SHARE = 0.5;
/** A safer option must rank first in so many searches running at least, so that one noisy reading replaces nothing. */
const LEAST_SEARCHES_TO_REPLACE = 2;
/** The option that was last replaced needs so many times as long, so that two options cannot take turns. */
const RETURN_FACTOR = 3;

interface SaferOption {
  id: string;
  why: string;
}

const isUrgent = (option: SwitchOption): boolean => option.relieves.length > 0;

/** The life of a proposal: when one is raised, updated and withdrawn, and what stays away. */
export class Proposals {
  readonly #context: Context;
  readonly #rejections = new Rejections();
  /** How each recent proposal ended, to explain a late approval. */
  readonly #outcomes = new Map<string, string>();
  /** For how many searches running each option has been found. */
  #streaks = new Map<string, number>();
  /** When each line tripped that has not been closed since. Not known of one that tripped before this session. */
  readonly #trips = new Map<string, number | undefined>();
  #searchesUnworthy = 0;
  /** For how many searches running an option safer than the recommended one has ranked first. */
  #searchesOutranked = 0;
  #replacedOptionId: string | undefined;
  #lastNumber = 0;

  constructor(context: Context) {
    this.#context = context;
    const { grid, locks } = context.recorder.state;
    for (const { lineId, cause } of locks) if (cause === 'trip') this.#trips.set(lineId, undefined);
    context.recorder.subscribe((entries) => {
      for (const { event, utcMs } of entries) {
        if (event.type === 'line-locked' && event.lock.cause === 'trip') this.#trips.set(event.lock.lineId, utcMs);
        if (event.type === 'snapshot' && this.#trips.size > 0) {
          grid.lines.forEach(({ id }, line) => event.snapshot.breakers[line] === 'closed' && this.#trips.delete(id));
        }
        if (event.type === 'proposal-withdrawn') this.#remember(event.proposalId, `was withdrawn. ${event.reason}`);
        if (event.type === 'decision') {
          const { proposalId, verdict, operator } = event.decision;
          this.#remember(proposalId, `was already ${verdict} by ${operator}.`);
        }
      }
    });
  }

  /** The open proposal with this id, or a refusal that says what became of it. */
  get(id: string): Proposal {
    const proposal = this.#context.recorder.state.proposals.find((each) => each.id === id);
    if (!proposal) throw new Refusal(`Proposal ${id} ${this.#outcomes.get(id) ?? 'is not open.'}`);
    return proposal;
  }

  raise(origin: Proposal['origin'], options: SwitchOption[], gap?: number): void {
    this.withdraw('A newer one replaces it.', (proposal) => proposal.origin === origin);
    const proposal = this.#compose(`P${++this.#lastNumber}`, origin, options, gap);
    if (origin === 'solver') this.#searchesUnworthy = this.#searchesOutranked = 0;
    this.#context.recorder.note({ type: 'proposal-raised', proposal });
  }

  /** With no wait for a search, unless an urgent proposal stands already. */
  raiseUrgent(options: SwitchOption[]): void {
    const { clock, recorder } = this.#context;
    const urgent = options.filter((option) => isUrgent(option) && !this.#rejections.bars(option, clock.elapsedMs()));
    const stands = recorder.state.proposals.some((proposal) => proposal.origin === 'solver' && proposal.urgent);
    if (urgent.length > 0 && !stands) this.raise('solver', urgent);
  }

  /** Shows what the check of a confirmation found, in place of the same option's older figures. */
  revise(proposalId: string, fresh: SwitchOption): void {
    const shown = this.get(proposalId);
    const options = shown.options.map((option) => (option.id === optionId(fresh) ? this.#forShow(fresh) : option));
    this.#context.recorder.note({ type: 'proposal-updated', proposal: { ...shown, options } });
  }

  withdraw(reason: string, which: (proposal: Proposal) => boolean = () => true): void {
    const { recorder } = this.#context;
    for (const { id } of recorder.state.proposals.filter(which)) {
      recorder.note({ type: 'proposal-withdrawn', proposalId: id, reason });
    }
  }

  /** What was found on another topology says nothing of this one. */
  startAfresh(reason: string): void {
    this.#streaks.clear();
    this.#replacedOptionId = undefined;
    this.withdraw(reason);
  }

  suppress(proposal: Proposal): void {
    const { clock, recorder } = this.#context;
    this.#rejections.add(proposal, clock.elapsedMs() + recorder.state.settings.rejectionRestMin * 60_000);
  }

  take(advice: Advice): void {
    const { clock, recorder } = this.#context;
    const ids = advice.options.map(optionId);
    this.#streaks = new Map(ids.map((id) => [id, (this.#streaks.get(id) ?? 0) + 1]));
    const eligible = advice.options.filter(
      (option, index) =>
        (isUrgent(option) || (this.#streaks.get(ids[index]) ?? 0) >= recorder.state.settings.raiseAfterCycles) &&
        !this.#rejections.bars(option, clock.elapsedMs()),
    );

    const safer = this.#saferOption(advice, eligible);
    for (const proposal of recorder.state.proposals) {
      // Nothing changes under the operator's hand: confirming checks it again on fresh data.
      if (recorder.state.selection?.proposalId !== proposal.id) this.#review(proposal, advice, eligible, safer);
    }
    if (eligible.length > 0 && !recorder.state.proposals.some(({ origin }) => origin === 'solver')) {
      this.raise('solver', eligible, advice.gap);
    }
  }

  /** The option that should replace the recommended one, once it has led for long enough. Counts this search. */
  #saferOption(advice: Advice, eligible: SwitchOption[]): SaferOption | undefined {
    const { clock, recorder } = this.#context;
    const recommendedId = recorder.state.proposals.find(({ origin }) => origin === 'solver')?.options[0].id;
    const recommended = advice.proposed.find(({ option }) => optionId(option) === recommendedId)?.option;
    const leader = advice.options.find((option) => !this.#rejections.bars(option, clock.elapsedMs()));
    const why = recommended && leader && optionId(leader) !== recommendedId && whySafer(leader, recommended);
    this.#searchesOutranked = why ? this.#searchesOutranked + 1 : 0;
    if (!why || leader !== eligible[0]) return undefined;
    const id = optionId(leader);
    const searches = Math.max(recorder.state.settings.raiseAfterCycles, LEAST_SEARCHES_TO_REPLACE);
    const needed = id === this.#replacedOptionId ? RETURN_FACTOR * searches : searches;
    return this.#searchesOutranked >= needed ? { id, why } : undefined;
  }

  #review(proposal: Proposal, advice: Advice, eligible: SwitchOption[], safer?: SaferOption): void {
    const fresh = proposal.options.map(({ id }) => advice.proposed.find(({ option }) => optionId(option) === id));
    const [first, ...alternatives] = fresh;
    if (!first) return;
    if (proposal.origin === 'operator') {
      this.#update(proposal, [first.option]);
      return;
    }

    const { state } = this.#context.recorder;
    const isRuledOut = (option: SwitchOption): boolean => lowersRequiredSecurity(state, option);
    const holds = (standing: Advice['proposed'][number]): boolean =>
      standing.worthwhile ||
      (advice.options.length === 0 && this.#nearlyWorthwhile(standing.option) && !isRuledOut(standing.option));
    const isThis = ({ id }: Proposal): boolean => id === proposal.id;
    this.#searchesUnworthy = holds(first) ? 0 : this.#searchesUnworthy + 1;
    if (eligible.some(isUrgent) && !isUrgent(first.option)) {
      this.withdraw('An urgent proposal replaces it.', isThis);
    } else if (this.#searchesUnworthy >= state.settings.raiseAfterCycles) {
      const reason = isRuledOut(first.option)
        ? 'It would now lower security.'
        : whyNotWorthwhile(proposal, first.option, unitsOf(state.grid));
      this.withdraw(reason, isThis);
    } else if (safer) {
      this.#replacedOptionId = proposal.options[0].id;
      this.withdraw(`A safer option replaces it: ${safer.id} ${safer.why}.`, isThis);
    } else {
      const kept = [first.option, ...alternatives.flatMap((each) => (each && holds(each) ? [each.option] : []))];
      const added = eligible.filter((option) => !kept.some((each) => optionId(each) === optionId(option)));
      this.#update(proposal, [...kept, ...added], advice.gap);
    }
  }

  #nearlyWorthwhile(option: SwitchOption): boolean {
    const { savingShare, operations, after } = option;
    const { minSavingMw, minSavingPercent } = this.#context.recorder.state.settings;
    const share = HOLDING_SHARE * operations.length;
    const keepsLimits = after?.violations.length === 0;
    return keepsLimits && benefitMwOf(option) >= share * minSavingMw && savingShare >= (share * minSavingPercent) / 100;
  }

  #update(shown: Proposal, options: SwitchOption[], gap?: number): void {
    const proposal = this.#compose(shown.id, shown.origin, options, gap);
    if (differsNotably(shown.options, proposal.options, this.#context.recorder.state.grid)) {
      this.#context.recorder.note({ type: 'proposal-updated', proposal });
    }
  }

  #compose(id: string, origin: Proposal['origin'], options: SwitchOption[], gap?: number): Proposal {
    const shown = firstFew(options).map((option) => this.#forShow(option));
    return { id, origin, urgent: isUrgent(options[0]), options: shown, ...(gap !== undefined && { gap }) };
  }

  #forShow(option: SwitchOption): ProposalOption {
    const recloses = option.operations
      .filter(({ lineId, action }) => action === 'close' && this.#trips.has(lineId))
      .map(({ lineId }) => ({ lineId, trippedUtcMs: this.#trips.get(lineId) }));
    return { ...toProposalOption(option), ...(recloses.length > 0 && { recloses }) };
  }

  #remember(id: string, outcome: string): void {
    this.#outcomes.set(id, outcome);
    if (this.#outcomes.size > REMEMBERED_OUTCOMES) this.#outcomes.delete([...this.#outcomes.keys()][0]);
  }
}

function whyNotWorthwhile({ urgent }: Proposal, option: SwitchOption, units: Units): string {
  const { after, before, savingMw, savingPerH } = option;
  if (!after || after.violations.length > 0) return 'No dispatch is feasible after it any more.';
  if (urgent && before.violations.length === 0) return 'The violations can now be cleared without switching.';
  if (benefitMwOf(option) <= 0) return 'At the present loads it saves nothing.';
  const saving = savingPerH === undefined ? amountIn(units, savingMw, 'MW', 3) : moneyIn(units, savingPerH, PER_HOUR);
  return `It now saves ${saving}, and not every operation adds the minimum saving.`;
}
