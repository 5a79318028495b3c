import type { GridCase } from '../case/case.ts';
import { assess } from './assess.ts';
import { Candidates } from './candidates.ts';
import { isWorthwhile } from './merit.ts';
import { OptionSearch } from './option-search.ts';
import type { Advice, AdviceOptions } from './switch-option.ts';

/** The switches worth proposing now. What cannot be checked in full before the deadline is not offered. */
export function advise(grid: GridCase, options: AdviceOptions): Advice {
  const candidates = new Candidates(grid, options);
  const standing = (options.standing ?? []).map((operations) => ({
    option: assess(candidates, operations),
    worthwhile: isWorthwhile(candidates, operations) && !candidates.deadline.hasPassed,
  }));
  const search = new OptionSearch(
    candidates,
    standing.flatMap(({ option, worthwhile }) => (worthwhile ? [option] : [])),
  );
  const gap = options.maxOperations > 0 ? search.run() : undefined;
  return {
    options: search.best(),
    standing,
    ...(gap !== undefined && { gap }),
    ...(search.furthest && { furthest: search.furthest }),
    solveMs: candidates.deadline.elapsedMs,
  };
}
