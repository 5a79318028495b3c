import { exposesLoad, losesRedundancy, type SwitchOption } from '../../../solver/advice/switch-option.ts';
import { exposedMw, exposuresOf } from '../../protocol/security.ts';

interface Criterion {
  /** More is safer. */
  score(option: SwitchOption): number;
  reason: string;
}

/** In the order in which the search ranks options. The first that tells two apart decides. */
const CRITERIA: Criterion[] = [
  { score: ({ obstacle }) => (obstacle ? 0 : 1), reason: 'has a safe switching sequence' },
  { score: ({ relieves }) => relieves.length, reason: 'relieves more violations' },
  { score: (option) => (exposesLoad(option) ? 0 : 1), reason: 'puts no load at risk' },
  { score: ({ secures = [] }) => secures.length, reason: 'secures more contingencies' },
  { score: (option) => (losesRedundancy(option) ? 0 : 1), reason: "keeps every station's second path" },
];

/** Why `rival` is safer than `standing`, as a predicate, if it is. One that was not checked in full may hide any risk. */
export function whySafer(rival: SwitchOption, standing: SwitchOption): string | undefined {
  const { risks = [], obstacle } = rival;
  if (obstacle || risks.some(({ kind }) => kind === 'outages-unchecked' || kind === 'ac-unchecked')) return undefined;
  const deciding = CRITERIA.find(({ score }) => score(rival) !== score(standing));
  if (deciding) return deciding.score(rival) > deciding.score(standing) ? deciding.reason : undefined;
  const hasFewerRisks = risks.length < (standing.risks?.length ?? 0);
  return hasFewerRisks && worstExposureMw(rival) <= worstExposureMw(standing) ? 'has fewer risks' : undefined;
}

function worstExposureMw(option: SwitchOption): number {
  return Math.max(0, ...exposuresOf(option).map(exposedMw));
}
