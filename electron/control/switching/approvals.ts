import { benefitMwOf, restoresLoad, type SwitchOption } from '../../../solver/advice/switch-option.ts';
import type { Operation } from '../../../solver/case/topology.ts';
import { unitsOf } from '../../../solver/case/units.ts';
import { named, namedFirst, sentence } from '../../../solver/case/wording.ts';
import { benefitOf } from '../../protocol/benefit.ts';
import type { OperatorCommand } from '../../protocol/commands.ts';
import type { Decision, Exposure, ProposalOption, Selection } from '../../protocol/records.ts';
import { Refusal } from '../../protocol/refusal.ts';
import { describeExposures, entryFor, exposedMw, exposuresOf, includesOutage } from '../../protocol/security.ts';
import { dataAgeMs, isSwitching, lowersRequiredSecurity } from '../../protocol/state.ts';
import { ThreadFailure } from '../../thread.ts';
import type { Context } from '../context.ts';
import { changedInput } from '../operator-inputs.ts';
import type { Advisor } from './advisor.ts';
import { allowedDriftMw } from './exposure-drift.ts';
import { summariseSteps } from './proposal-options.ts';
import type { Proposals } from './proposals.ts';
import { robustAssessment } from './robust-advice.ts';
import type { SequenceParts } from './sequence.ts';

type Choice = Pick<Selection, 'proposalId' | 'optionId'>;
type Confirmation = Extract<OperatorCommand, { type: 'confirm' }>;

interface Parts extends SequenceParts {
  advisor: Advisor;
  proposals: Proposals;
}

/** Select, then confirm: what stands between a proposal and a breaker. */
export class Approvals {
  readonly #context: Context;
  readonly #parts: Parts;

  constructor(context: Context, parts: Parts) {
    this.#context = context;
    this.#parts = parts;
  }

  /** The operator's own switch becomes a proposal, with the same preview and checks. */
  async request(operations: Operation[]): Promise<void> {
    if (new Set(operations.map(({ lineId }) => lineId)).size < operations.length) {
      throw new Refusal('A line is named twice.');
    }
    const check = (): void => {
      this.#requireReady();
      this.#requireFree(operations);
      if (this.#context.recorder.state.selection) throw new Refusal('Cancel the selection first.');
    };
    check();
    const option = await this.#assessOnFreshData(operations, check);
    this.#requireIntervalPassed(option);
    this.#parts.proposals.raise('operator', [option]);
  }

  select(choice: Choice, operator: string): void {
    const { recorder, clock } = this.#context;
    const { selection, settings, reading } = recorder.state;
    const { obstacle } = this.#approvable(choice);
    if (
      reading?.snapshot.faults.length !== 0 ||
      dataAgeMs(recorder.state, clock.elapsedMs()) > settings.staleAfterS * 1000
    ) {
      throw new Refusal('There is no fresh data: the link is lost or its values are stale.');
    }
    if (obstacle) throw new Refusal(`There is no safe switching sequence. ${sentence(obstacle)}`);
    if (selection) throw new Refusal('One selection at a time: confirm or cancel the present one.');
    const expiresAtMs = Math.round(clock.elapsedMs() + settings.selectionTimeoutS * 1000);
    const { proposalId, optionId } = choice;
    recorder.commit({ type: 'selected', selection: { proposalId, optionId, expiresAtMs }, operator });
  }

  endSelection(reason: string): void {
    const { recorder } = this.#context;
    const { selection } = recorder.state;
    if (selection) recorder.note({ type: 'selection-ended', proposalId: selection.proposalId, reason });
  }

  endExpiredSelection(): void {
    const { recorder, clock } = this.#context;
    if ((recorder.state.selection?.expiresAtMs ?? Infinity) <= clock.elapsedMs()) this.endSelection('It timed out.');
  }

  /** Checks again on fresh data, and logs the decision with the plan that it returns. */
  async confirm(choice: Confirmation, operator: string): Promise<SwitchOption> {
    const { recorder } = this.#context;
    const { proposalId, reason } = choice;
    const shown = this.#selected(choice);
    try {
      const plan = await this.#assessOnFreshData(shown.operations, () => this.#selected(choice));
      this.#requireAsShown(plan, shown, choice);
      this.#requireStillAdvised(plan, choice);
      this.#requireIntervalPassed(plan);
      this.#requireNoLargerExposure(plan, shown, choice);
      const acknowledged = this.#acknowledgedExposures(plan, shown, choice);
      const decision = decisionOn(proposalId, plan, 'approved', operator, reason);
      recorder.commit(
        { type: 'decision', decision: { ...decision, ...(acknowledged.length > 0 && { acknowledged }) } },
        { type: 'sequence-started', proposalId, steps: summariseSteps(plan.steps) },
      );
      this.#parts.proposals.startAfresh('Another switch was approved.');
      return plan;
    } catch (error) {
      if (recorder.state.selection?.proposalId === proposalId) this.endSelection('Its confirmation was refused.');
      throw error;
    }
  }

  reject(proposalId: string, operator: string, reason: string | undefined): void {
    const proposal = this.#parts.proposals.get(proposalId);
    const decision = decisionOn(proposalId, proposal.options[0], 'rejected', operator, reason);
    this.#context.recorder.commit({ type: 'decision', decision });
    if (proposal.origin === 'solver') this.#parts.proposals.suppress(proposal);
  }

  /** `check` runs again after each wait, because other commands are served meanwhile. */
  async #assessOnFreshData(operations: Operation[], check: () => void): Promise<SwitchOption> {
    const { observer, advisor, solver } = this.#parts;
    const observation = await observer.observe();
    if ('unusable' in observation) throw new Refusal(`It cannot be checked on fresh data: ${observation.unusable}.`);
    if (this.#context.recorder.state.wholeCase && !observation.ac) {
      throw new Refusal('It cannot be checked before the AC networks have a schedule.');
    }
    advisor.see(observation);
    check();
    for (const { lineId, action } of operations) {
      const closed = observation.grid.lines.some((line) => line.id === lineId && line.closed);
      if (closed === (action === 'close'))
        throw new Refusal(`${namedFirst('line', lineId)} is already ${closed ? 'closed' : 'open'}.`);
    }
    const option = await robustAssessment(solver, observation, operations).catch((error: unknown) => {
      throw error instanceof ThreadFailure ? new Refusal(`The solver could not check it: ${error.message}.`) : error;
    });
    check();
    const changed = changedInput('advice', observation.inputs, this.#context.recorder.state);
    if (changed) throw new Refusal(`The ${changed} changed while it was being checked. Try again.`);
    return option;
  }

  /** The operator approved what the screen showed. If its point has gone since, the approval is stale. */
  #requireAsShown(plan: SwitchOption, shown: ProposalOption, { proposalId }: Choice): void {
    if (plan.obstacle)
      throw new Refusal(`On fresh data there is no safe switching sequence. ${sentence(plan.obstacle)}`);
    const newlyViolates = plan.after?.violations.length !== 0 && shown.after?.violations.length === 0;
    const savesNothing = this.#parts.proposals.get(proposalId).origin === 'solver' && benefitMwOf(plan) <= 0;
    if (newlyViolates) throw new Refusal('The approval is stale: on fresh data no dispatch is feasible afterwards.');
    if (savesNothing && plan.relieves.length === 0 && !plan.secures) {
      throw new Refusal('The approval is stale: on fresh data the switch saves nothing.');
    }
  }

  /** Under n-1, advice that has come to lower security is stale. The operator's own request is theirs to weigh. */
  #requireStillAdvised(plan: SwitchOption, { proposalId }: Choice): void {
    const isAdvice = this.#parts.proposals.get(proposalId).origin === 'solver' && plan.relieves.length === 0;
    if (isAdvice && lowersRequiredSecurity(this.#context.recorder.state, plan)) {
      throw new Refusal('The approval is stale: on fresh data the switch is not found to keep the grid as secure.');
    }
  }

  /** An acknowledgement names an outage, and covers the load that was shown for it. */
  #requireNoLargerExposure(plan: SwitchOption, shown: ProposalOption, { proposalId }: Choice): void {
    const { grid } = this.#context.recorder.state;
    const grown = exposuresOf(plan).flatMap((now) => {
      const was = entryFor(exposuresOf(shown), now.outage);
      if (!was) return [];
      const hasGrown = exposedMw(now) - exposedMw(was) > allowedDriftMw(exposedMw(was), grid);
      const hasLoadNow = now.cutOffMw > allowedDriftMw(0, grid) && was.cutOffMw === 0;
      return hasGrown || hasLoadNow ? [{ was, now }] : [];
    });
    if (grown.length === 0) return;
    this.#parts.proposals.revise(proposalId, plan);
    const listed = (when: 'was' | 'now'): string =>
      describeExposures(
        grown.map((each) => each[when]),
        unitsOf(grid),
      );
    throw new Refusal(
      `On fresh data it leaves ${listed('now')}, where the screen showed ${listed('was')}. Select it again, and acknowledge that.`,
    );
  }

  /** Each line that load or a station would newly depend on, on the screen or on fresh data, must be acknowledged by name. */
  #acknowledgedExposures(plan: SwitchOption, shown: ProposalOption, choice: Confirmation): Exposure[] {
    const fresh = exposuresOf(plan);
    const exposures = [...fresh, ...exposuresOf(shown).filter(({ outage }) => !entryFor(fresh, outage))];
    const missing = exposures.filter(({ outage }) => !includesOutage(choice.acknowledged ?? [], outage));
    if (missing.length === 0) return exposures;
    const isNews = missing.some(({ outage }) => !entryFor(exposuresOf(shown), outage));
    if (isNews) this.#parts.proposals.revise(choice.proposalId, plan);
    throw new Refusal(
      `${isNews ? 'On fresh data it' : 'It'} leaves ${describeExposures(missing, unitsOf(this.#context.recorder.state.grid))}. Select it again, and acknowledge that.`,
    );
  }

  #selected(choice: Choice): ProposalOption {
    const option = this.#approvable(choice);
    this.endExpiredSelection();
    const { selection } = this.#context.recorder.state;
    if (selection?.proposalId !== choice.proposalId || selection.optionId !== choice.optionId) {
      throw new Refusal('It is not selected, or its selection has timed out. Select it, then confirm.');
    }
    return option;
  }

  #approvable({ proposalId, optionId }: Choice): ProposalOption {
    if (this.#context.recorder.state.mode === 'monitor') this.#requireReady();
    const option = this.#parts.proposals.get(proposalId).options.find(({ id }) => id === optionId);
    if (!option) throw new Refusal(`Proposal ${proposalId} does not offer to ${optionId}.`);
    this.#requireReady();
    this.#requireFree(option.operations);
    this.#requireIntervalPassed(option);
    return option;
  }

  #requireReady(): void {
    const { state } = this.#context.recorder;
    if (state.mode === 'monitor') throw new Refusal('The console is in Monitor, which sends nothing.');
    if (state.settings.method === 'local-droop') {
      throw new Refusal('A switch needs set-points, and the method is local droop only.');
    }
    if (isSwitching(state)) throw new Refusal('A switching sequence is under way.');
  }

  #requireFree(operations: readonly Operation[]): void {
    const { grid, locks } = this.#context.recorder.state;
    for (const { lineId } of operations) {
      const line = grid.lines.find(({ id }) => id === lineId);
      const lock = locks.find((each) => each.lineId === lineId);
      if (!line) throw new Refusal(`There is no line ${lineId}.`);
      if (!line.switchable) throw new Refusal(`The case marks ${named('line', lineId)} as not switchable.`);
      if (lock) throw new Refusal(sentence(`${namedFirst('line', lineId)} is locked: ${lock.note}`));
    }
  }

  /** The minimum switching interval never delays restoring load. */
  #requireIntervalPassed(option: Pick<SwitchOption, 'operations' | 'relieves'>): void {
    if (restoresLoad(option)) return;
    for (const { lineId } of option.operations) {
      const leftS = Math.ceil(this.#parts.breakers.intervalLeftMs(lineId) / 1000);
      if (leftS > 0)
        throw new Refusal(
          `${namedFirst('line', lineId)} is within its minimum switching interval for another ${leftS} s.`,
        );
    }
  }
}

function decisionOn(
  proposalId: string,
  option: Omit<SwitchOption, 'steps'>,
  verdict: Decision['verdict'],
  operator: string,
  reason?: string,
): Decision {
  return {
    proposalId,
    operations: option.operations,
    ...benefitOf(option),
    operator,
    ...(reason && { reason }),
    verdict,
  };
}
