// The diagram draws a bipole as one line. Its poles' conditions are folded into one, and kept beside it where they differ.
import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import type { GridCase, PoleOf } from '../../solver/case/case.ts';
import { hasSeparatePoles } from '../../solver/case/poles.ts';
import { returnPathIn } from '../bipoles.ts';
import { asSingleLine } from '../../solver/case/merge-conductors.ts';
import {
  type BusCondition,
  type Conditions,
  isViolated,
  type LineCondition,
  type Mark,
  type Measured,
  type OfPole,
} from './conditions.ts';
import { keyOf } from './elements.ts';

/** The poles of a line count as alike within this share of a pole's rating, which is more than meters disagree by. */
const BALANCED_SHARE = 0.03;

export function drawnGrid(grid: GridCase): GridCase {
  return hasSeparatePoles(grid) ? asSingleLine(grid) : grid;
}

/** In the order of `drawnGrid`. */
export function foldPoles(state: ConsoleState, conditions: Conditions): Conditions {
  const { grid } = state;
  if (!grid.singleLine || !hasSeparatePoles(grid)) return conditions;
  const { neutrals, returns } = returnPathIn(state);
  const [ofBuses, ofLines] = [byWhole(grid.buses, conditions.buses), byWhole(grid.lines, conditions.lines)];
  const baseKvOf = new Map(grid.singleLine.buses.map(({ id, baseKv }) => [id, baseKv]));

  const unbalancedAt = new Set<string>();
  const lines = grid.singleLine.lines.map(({ id, from, to }): LineCondition => {
    const { whole, poles = [] } = ofLines.get(id) ?? {};
    if (whole) return whole;
    const back = returns.find((each) => each.id === id);
    const folded = foldedLine(poles);
    if (isBalanced(poles, (back?.value ?? 0) * (baseKvOf.get(from) ?? 0)) && !isViolated(back)) return folded;
    unbalancedAt.add(from).add(to);
    return { ...folded, overloaded: folded.overloaded || isViolated(back), unbalanced: { poles, back } };
  });
  const buses = grid.singleLine.buses.map(({ id }): BusCondition => {
    const { whole, poles = [] } = ofBuses.get(id) ?? {};
    if (whole) return whole;
    const neutral = neutrals.find((each) => each.id === id);
    const live = poles.filter(({ dead }) => !dead);
    const vPu = summed((live.length > 0 ? live : poles).map((pole) => pole.vPu));
    const folded = {
      vPu: { ...vPu, value: vPu.value && vPu.value / (live.length || 1) },
      dead: live.length === 0,
      outside: poles.find(({ outside }) => outside)?.outside,
    };
    const differs = poles.some(({ dead, outside }) => dead !== poles[0].dead || outside !== poles[0].outside);
    return unbalancedAt.has(id) || differs || isViolated(neutral)
      ? { ...folded, unbalanced: { poles, neutral } }
      : folded;
  });
  return { ...conditions, buses, lines, marks: foldedMarks(grid, conditions.marks) };
}

function byWhole<Condition>(
  elements: readonly { id: string; poleOf?: PoleOf }[],
  conditions: readonly Condition[],
): Map<string, { whole?: Condition; poles?: OfPole<Condition>[] }> {
  const groups = new Map<string, { whole?: Condition; poles?: OfPole<Condition>[] }>();
  elements.forEach(({ id, poleOf }, index) => {
    if (!poleOf) return void groups.set(id, { whole: conditions[index] });
    const others = groups.get(poleOf.id)?.poles ?? [];
    groups.set(poleOf.id, { poles: [...others, { ...conditions[index], pole: poleOf.pole }] });
  });
  return groups;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function summed(parts: readonly Measured[]): Measured {
  const value = sum(parts.map((part) => part.value ?? NaN));
  return { value: Number.isNaN(value) ? null : value, stale: parts.some(({ stale }) => stale) };
}

/** It counts as closed while any pole is. */
function foldedLine(poles: readonly OfPole<LineCondition>[]): LineCondition {
  const carrying = poles.filter(({ open }) => !open);
  const previews = poles.flatMap(({ preview }) => preview ?? []);
  const switched = poles.filter(({ preview }) => preview?.action);
  const unsettled = poles.find(({ breaker }) => breaker !== 'open' && breaker !== 'closed');
  const counted = poles.filter(({ open, preview }) => (preview?.action ? preview.action === 'close' : !open));
  return {
    flowMw: summed(poles.map(({ flowMw }) => flowMw)),
    breaker: unsettled?.breaker ?? (carrying.length > 0 ? 'closed' : 'open'),
    open: carrying.length === 0,
    tripped: poles.every(({ tripped }) => tripped),
    poleBreakers: poles.map(({ breaker }) => breaker),
    limitMw: sum(counted.map(({ limitMw }) => limitMw ?? NaN)) || undefined,
    overloaded: poles.some(({ overloaded }) => overloaded),
    proposed: poles.find(({ proposed }) => proposed)?.proposed,
    ...(previews.length > 0 && {
      preview: {
        beforeMw: sum(previews.map(({ beforeMw }) => beforeMw)),
        afterMw: previews[0].afterMw === undefined ? undefined : sum(previews.map(({ afterMw }) => afterMw ?? 0)),
        action: switched.at(0)?.preview?.action,
        pole: switched.length === 1 ? switched[0].pole : undefined,
      },
    }),
  };
}

/** `returnMw` is the return's current at a pole's voltage. */
function isBalanced(poles: readonly LineCondition[], returnMw: number): boolean {
  const flowsMw = poles.map(({ flowMw }) => flowMw.value ?? 0);
  const toleranceMw = BALANCED_SHARE * (poles.at(0)?.limitMw ?? Math.max(0, ...flowsMw.map(Math.abs)));
  if (Math.abs(returnMw) > toleranceMw || poles.length === 1) return false;
  return poles.every(
    ({ breaker, tripped, overloaded }, at) =>
      breaker === poles[0].breaker &&
      tripped === poles[0].tripped &&
      overloaded === poles[0].overloaded &&
      Math.abs(flowsMw[at] - flowsMw[0]) <= toleranceMw,
  );
}

function foldedMarks(grid: GridCase, marks: Conditions['marks']): Conditions['marks'] {
  const wholeKeys = new Map<string, string>();
  const note = (kind: ElementRef['kind'], { id, poleOf }: { id: string; poleOf?: PoleOf }): void => {
    if (poleOf) wholeKeys.set(keyOf({ kind, id }), keyOf({ kind, id: poleOf.id }));
  };
  for (const bus of grid.buses) note('bus', bus);
  for (const line of grid.lines) note('line', line);
  // The most severe alarm comes first, so it is the one that is kept.
  const folded = new Map<string, Mark[]>();
  for (const [key, own] of marks) {
    const others = folded.get(wholeKeys.get(key) ?? key) ?? [];
    const added = own.filter((mark) => !others.some(({ kind }) => kind === mark.kind));
    folded.set(wholeKeys.get(key) ?? key, [...others, ...added]);
  }
  return folded;
}
