// The limits of a bipole's neutrals and metallic returns. Each is on a magnitude.
import { type Line, type Rating, returnLimitKa } from '../../case/case.ts';
import type { ConductorCase } from '../../case/forms.ts';
import type { DcGridState } from '../../case/operating-point.ts';
import { indexById } from '../../case/topology.ts';
import { type GridLimit, MOST_BACK_OFF_SHARE } from './limit.ts';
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

  // A neutral's voltage is a return's current times a resistance.
  backedOff({ singleLine }, { lineMw, returnOhmShare = 0 }) {
    if (!singleLine) return {};
    const share =
      (1 - Math.max(0, ...returnBackOffs(singleLine, lineMw).map(({ share }) => share))) / (1 + returnOhmShare);
    const buses = singleLine.buses.map((bus) =>
      bus.neutralLimitKv ? { ...bus, neutralLimitKv: share * bus.neutralLimitKv } : bus,
    );
    return { singleLine: { ...singleLine, buses } };
  },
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

  // Where returns form a mesh, their resistances also decide how the current divides.
  backedOff({ singleLine }, { lineMw, returnOhmShare = 0 }) {
    if (!singleLine) return {};
    const lines = returnBackOffs(singleLine, lineMw).map(({ line, limitKa, share }) =>
      limitKa < Infinity ? { ...line, returnLimitKa: (limitKa * (1 - share)) / (1 + returnOhmShare / 2) } : line,
    );
    return { singleLine: { ...singleLine, lines } };
  },
};

/** A return carries the difference of two poles, each of which may deviate as far as any line does. */
function returnBackOffs(
  { buses, lines }: Pick<ConductorCase, 'buses' | 'lines'>,
  lineMw: readonly number[],
): { line: Line; limitKa: number; share: number }[] {
  const [busIndex, deviationMw] = [indexById(buses), Math.SQRT2 * Math.max(0, ...lineMw)];
  return lines.map((line) => {
    const { baseKv } = buses[busIndex(line.from)];
    const limitKa = line.returnOhm === undefined ? Infinity : returnLimitKa(line, baseKv, 'continuous');
    return { line, limitKa, share: Math.min(deviationMw / baseKv / limitKa, MOST_BACK_OFF_SHARE.lineMw) };
  });
}
