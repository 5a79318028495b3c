/** Beyond this many further decimals, the difference is the rounding of a solver or of the journal. */
const MOST_MORE_DIGITS = 4;

/** A value and its limit, with the fewest further decimals that tell them apart. Undefined where the value is on the limit. */
export function distinctFigures(
  { value, limit }: { value: number; limit: number },
  write: (amount: number, moreDigits: number) => string,
): { value: string; limit: string } | undefined {
  for (let moreDigits = 0; moreDigits <= MOST_MORE_DIGITS; moreDigits++) {
    const figures = { value: write(value, moreDigits), limit: write(limit, moreDigits) };
    if (figures.value !== figures.limit) return figures;
  }
  return undefined;
}
