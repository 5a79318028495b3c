// The limits of a bipole's neutrals and metallic returns. Each is on a magnitude.
import { type Rating, returnLimitKa } from '../../case/case.ts';
import type { ConductorCase } from '../../case/forms.ts';
import type { DcGridState } from '../../case/operating-point.ts';
import { indexById } from '../../case/topology.ts';
import type { GridLimit } from './limit.ts';
import { currentIn } from './line.ts';

/** A neutral's voltage to earth in kV, or a return's current away from its `from` bus in kA. */
export interface Limited {
  id: string;
  value: number;
  /** On its magnitude; ∞ with none. */
  limit: number;
}

export function neutralVoltagesOf(
  { singleLine }: ConductorCase,
  { neutrals = [] }: Pick<DcGridState, 'neutrals'>,
): Limited[] {
  if (!singleLine) return [];
  const busIndex = indexById(singleLine.buses);
  return neutrals.map(({ id, vPu }) => {
    const { baseKv, neutralLimitKv = Infinity } = singleLine.buses[busIndex(id)];
    return { id, value: vPu * baseKv, limit: neutralLimitKv };
  });
}

export function returnCurrentsOf(
  { singleLine }: ConductorCase,
  { returns = [] }: Pick<DcGridState, 'returns'>,
  rating: Rating,
): Limited[] {
  if (!singleLine) return [];
  const { buses, lines } = singleLine;
  const [busIndex, lineIndex] = [indexById(buses), indexById(lines)];
  return returns.map(({ id, ka }) => {
    const line = lines[lineIndex(id)];
    return { id, value: ka, limit: returnLimitKa(line, buses[busIndex(line.from)].baseKv, rating) };
  });
}

export const NEUTRAL_VOLTAGE: GridLimit = {
  quantity: 'neutral-voltage',
  isVoltage: true,
  constraintsEach: 1,
  elementsOf: ({ returns }) => returns?.neutrals ?? [],

  check(check, grid, state) {
    for (const { id, value, limit } of neutralVoltagesOf(grid, state))
      check('neutral-voltage', id, Math.abs(value), 0, limit);
  },

  read({ returns }, v, { values, limits }, constraint) {
    for (const { node, vMax } of returns?.neutrals ?? []) {
      values[constraint] = Math.abs(v[node]);
      limits[constraint++] = vMax;
    }
  },

  rows: ({ returns }, { v }) =>
    returns?.neutrals.flatMap(({ node, vMax }, index) =>
      v[node] ? [{ index, value: [v[node]], least: -vMax, most: vMax }] : [],
    ) ?? [],

  tightened: ({ returns }, most) => ({
    returns: returns && {
      ...returns,
      neutrals: returns.neutrals.map((each, at) => ({ ...each, vMax: Math.min(each.vMax, most(at)) })),
    },
  }),
};

export const RETURN_CURRENT: GridLimit = {
  quantity: 'return-current',
  isVoltage: false,
  constraintsEach: 1,
  elementsOf: ({ returns }) => returns?.conductors ?? [],

  check(check, grid, state, rating) {
    for (const { id, value, limit } of returnCurrentsOf(grid, state, rating))
      check('return-current', id, Math.abs(value), 0, limit);
  },

  read({ returns }, v, { values, limits }, constraint) {
    for (const conductor of returns?.conductors ?? []) {
      values[constraint] = Math.abs(currentIn(conductor, v));
      limits[constraint++] = conductor.iMax;
    }
  },

  rows: ({ returns }, { returnCurrents }) =>
    returns?.conductors.flatMap(({ iMax }, index) =>
      returnCurrents[index] ? [{ index, value: [returnCurrents[index]], least: -iMax, most: iMax }] : [],
    ) ?? [],

  tightened: ({ returns }, most) => ({
    returns: returns && {
      ...returns,
      conductors: returns.conductors.map((each, at) => ({ ...each, iMax: Math.min(each.iMax, most(at)) })),
    },
  }),
};
