import type { GridCase } from '../grid/case.ts';
import { assess } from './assess.ts';
import { isWorthwhile } from './merit.ts';
import { OptionSearch } from './option-search.ts';
import { Prospects } from './prospects.ts';
import type { Advice, AdviceOptions } from './switch-option.ts';

/** The switches worth proposing now. What cannot be checked in full before the deadline is not offered. */
export function advise(grid: GridCase, options: AdviceOptions): Advice {
  const prospects = new Prospects(grid, options);
  const standing = (options.standing ?? []).map((operations) => ({
    option: assess(prospects, operations),
    worthwhile: isWorthwhile(prospects, operations) && !prospects.deadline.hasPassed,
  }));
  const search = new OptionSearch(
    prospects,
    standing.flatMap(({ option, worthwhile }) => (worthwhile ? [option] : [])),
  );
  const gap = options.maxOperations > 0 ? search.run() : undefined;
  return {
    options: search.best(),
    standing,
    ...(gap !== undefined && { gap }),
    ...(search.furthest && { furthest: search.furthest }),
    solveMs: prospects.deadline.elapsedMs,
  };
}
