import type { DcLayer } from '../case/forms.ts';
import { assess } from './assess.ts';
import { Candidates } from './candidates.ts';
import { isWorthwhile } from './merit.ts';
import { OptionSearch } from './option-search.ts';
import type { Advice, AdviceOptions } from './switch-option.ts';

/** The switches worth proposing now. What cannot be checked in full before the deadline is not offered. */
export function advise(grid: DcLayer, options: AdviceOptions): Advice {
  const candidates = new Candidates(grid, options);
  const proposed = (options.proposed ?? []).map((operations) => ({
    option: assess(candidates, operations),
    worthwhile: isWorthwhile(candidates, operations) && !candidates.deadline.hasPassed,
  }));
  const stillWorthwhile = proposed.flatMap(({ option, worthwhile }) => (worthwhile ? [option] : []));
  const search = new OptionSearch(candidates, stillWorthwhile);
  const gap = options.maxOperations > 0 ? search.run() : undefined;
  return {
    options: search.best(),
    proposed,
    ...(gap !== undefined && { gap }),
    ...(search.incumbent && { incumbent: search.incumbent }),
    solveMs: candidates.deadline.elapsedMs,
  };
}
