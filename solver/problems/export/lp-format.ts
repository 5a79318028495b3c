import type { MixedIntegerProgram } from './mixed-integer.ts';

const TERMS_PER_LINE = 5;

/** The program in the LP format of CPLEX, which SCIP and Gurobi read. Each cone's rows become variables of their own. */
export function formatLp({ form, binaries, valuation }: MixedIntegerProgram): string {
  const { cost, constantCost, box, equalities, inequalities, rowStart, column, weight, constant, blockStart } = form;
  const names = Array.from(cost, (_, index) => `x${index}`);
  binaries.forEach(({ index }, place) => (names[index] = `open${place}`));
  const termsOf = (row: number): string[] =>
    Array.from(column.subarray(rowStart[row], rowStart[row + 1]), (index, at) =>
      term(weight[rowStart[row] + at], names[index]),
    );

  const constraints: string[] = [];
  const bounds = names.map((name, index) => `${box.lower[index]} <= ${name} <= ${box.upper[index]}`);
  for (let row = 0; row < constant.length; row++) {
    const isConic = row >= equalities + inequalities;
    const terms = [...termsOf(row), ...(isConic ? [term(-1, `s${row}`)] : [])];
    constraints.push(`row${row}: ${wrapped(terms)} ${row < equalities || isConic ? '=' : '>='} ${-constant[row]}`);
  }
  for (let block = inequalities; block + 1 < blockStart.length; block++) {
    const [head, ...tail] = Array.from(
      { length: blockStart[block + 1] - blockStart[block] },
      (_, at) => `s${blockStart[block] + at}`,
    );
    constraints.push(`cone${block}: [ ${tail.map((name) => `${name}^2`).join(' + ')} - ${head}^2 ] <= 0`);
    bounds.push(`${head} >= 0`, ...tail.map((name) => `${name} free`));
  }

  const objective = names.flatMap((name, index) => (cost[index] === 0 ? [] : [term(cost[index], name)]));
  const meaning = valuation
    ? `The cost per hour is ${valuation.floorPerH} + ${valuation.lossPricePerMwh} times the objective.`
    : 'The objective is the loss in MW.';
  const indented = (lines: readonly string[]): string[] => lines.map((line) => ` ${line}`);
  return [
    `\\ Topology-cognizant optimal power flow, relaxed to second-order cones. ${meaning}`,
    ...binaries.map(({ lineId }, place) => `\\ open${place} = 1 opens the line ${JSON.stringify(lineId)}`),
    'Minimize',
    ` loss: ${wrapped([...objective, term(constantCost, 'one')])}`,
    'Subject To',
    ...indented(constraints),
    'Bounds',
    ...indented([...bounds, '1 <= one <= 1']),
    ...(binaries.length > 0 ? ['Binaries', ...indented(binaries.map(({ index }) => names[index]))] : []),
    'End\n',
  ].join('\n');
}

function term(factor: number, name: string): string {
  return `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} ${name}`;
}

/** Readers limit the length of a line, and need at least one term. */
function wrapped(terms: readonly string[]): string {
  if (terms.length === 0) return term(0, 'one');
  return terms.map((text, at) => (at > 0 && at % TERMS_PER_LINE === 0 ? `\n   ${text}` : text)).join(' ');
}
