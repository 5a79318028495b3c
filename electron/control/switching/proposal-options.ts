import { benefitMwOf, type SwitchOption, type SwitchStep } from '../../../solver/advice/switch-option.ts';
import { inBrief } from '../../../solver/analysis/contingency/comparison.ts';
import type { Risk } from '../../../solver/analysis/contingency/risks.ts';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { describeOperations } from '../../../solver/case/topology.ts';
import type { ProposalOption, StepSummary } from '../../protocol/records.ts';
import { entryFor, exposedMw, exposuresOf } from '../../protocol/security.ts';
import { allowedDriftMw } from './exposure-drift.ts';

const SHOWN_DIGITS = 5;
/** Smaller changes are not worth the operator's eye or the journal's space. */
const NOTABLE_SAVING_SHARE = 0.05;
const NOTABLE_LOADING = 0.03;
/** Of the largest converter power. */
const NOTABLE_MOVE = 0.03;
/** Of the drift that a confirmation allows, so that a figure which is merely old does not get it refused. */
const NOTABLE_DRIFT = 0.5;

/** The same for the same operations, in whatever order they are best taken. */
export function optionId({ operations }: Pick<SwitchOption, 'operations'>): string {
  const key = (index: number): string => `${operations[index].action} ${operations[index].lineId}`;
  const order = [...operations.keys()].sort((a, b) => (key(a) < key(b) ? -1 : 1));
  return describeOperations(order.map((index) => operations[index]));
}

export function summariseSteps(steps: readonly SwitchStep[]): StepSummary[] {
  return forShow(
    steps.map((step) => ({
      ...step,
      setPoints: undefined,
      ...(step.kind === 'dispatch' && { converterMw: step.setPoints.map(({ pDcMw }) => pDcMw) }),
    })),
  );
}

export function toProposalOption(option: SwitchOption): ProposalOption {
  const risks = option.risks?.map((risk) =>
    risk.kind === 'worse-outage' ? { ...risk, after: inBrief(risk.after) } : risk,
  );
  return { id: optionId(option), ...forShow({ ...option, risks, steps: [] }), steps: summariseSteps(option.steps) };
}

export function differsNotably(
  shown: readonly ProposalOption[],
  fresh: readonly ProposalOption[],
  grid: DcLayer,
): boolean {
  const loadings = ({ before, after, steps }: ProposalOption): number[] =>
    [before, after, ...steps].map((state) => state?.highestLoading?.share ?? 0);
  const differs = (old: ProposalOption, now: ProposalOption): boolean =>
    old.id !== now.id ||
    old.steps.length !== now.steps.length ||
    old.relieves.length !== now.relieves.length ||
    old.secures?.length !== now.secures?.length ||
    namedRisks(old) !== namedRisks(now) ||
    exposuresDiffer(old, now, grid) ||
    movesDiffer(old, now) ||
    Math.abs(benefitMwOf(now) - benefitMwOf(old)) > NOTABLE_SAVING_SHARE * Math.abs(benefitMwOf(old)) ||
    loadings(old).some((share, index) => Math.abs(share - loadings(now)[index]) > NOTABLE_LOADING);
  return shown.length !== fresh.length || shown.some((old, index) => differs(old, fresh[index]));
}

function exposuresDiffer(old: ProposalOption, now: ProposalOption, grid: DcLayer): boolean {
  const fresh = exposuresOf(now);
  return exposuresOf(old).some((shown) => {
    const now = entryFor(fresh, shown.outage);
    const driftMw = Math.abs((now ? exposedMw(now) : 0) - exposedMw(shown));
    return driftMw > NOTABLE_DRIFT * allowedDriftMw(exposedMw(shown), grid);
  });
}

function movesDiffer(old: ProposalOption, now: ProposalOption): boolean {
  const [oldMw, nowMw] = [old, now].map(({ steps }) => steps.flatMap(({ converterMw = [] }) => converterMw));
  const notableMw = NOTABLE_MOVE * Math.max(...oldMw.map(Math.abs));
  return oldMw.some((mw, index) => Math.abs(mw - nowMw[index]) > notableMw);
}

/** Which risks it has, whatever their figures and their order. */
function namedRisks({ risks = [] }: ProposalOption): string {
  const nameOf = (risk: Risk): string => {
    if (risk.kind === 'single-fed' || risk.kind === 'radial') return `${risk.kind} ${risk.outage.id}`;
    return risk.kind === 'worse-outage' ? `${risk.wasWithstood} ${risk.after.outage.id}` : risk.kind;
  };
  return risks.map(nameOf).sort().join();
}

/** Plain JSON with its figures cut to what a screen shows. */
export function forShow<Value>(value: Value, digits = SHOWN_DIGITS): Value {
  // Two costs may differ only in their last digits.
  const cut = (name: string, each: unknown): unknown =>
    typeof each === 'number' && name !== 'costPerH' ? Number(each.toPrecision(digits)) : each;
  return JSON.parse(JSON.stringify(value, cut)) as Value;
}
