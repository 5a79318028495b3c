import type { SetPoint } from '../../../solver/case/operating-point.ts';

export type ElementList = 'buses' | 'converters' | 'loads' | 'generators' | 'lines';

export interface KindTraits {
  /** A `count` wraps round, and a `constant` has its value in the link file. */
  form: 'voltage' | 'power' | 'ratio' | 'flag' | 'mode' | 'count' | 'constant';
  /** Where its element is found; absent for a signal of the endpoint as a whole. */
  list?: ElementList;
  toPlant?: true;
}

const kinds = {
  'bus-voltage': { form: 'voltage', list: 'buses' },
  'converter-power': { form: 'power', list: 'converters' },
  'converter-available': { form: 'flag', list: 'converters' },
  load: { form: 'power', list: 'loads' },
  'available-generation': { form: 'power', list: 'generators' },
  'line-flow': { form: 'power', list: 'lines' },
  'breaker-closed': { form: 'flag', list: 'lines' },
  'breaker-open': { form: 'flag', list: 'lines' },

  'set-voltage': { form: 'voltage', list: 'converters', toPlant: true },
  'set-power': { form: 'power', list: 'converters', toPlant: true },
  'set-droop': { form: 'ratio', list: 'converters', toPlant: true },
  'set-dead-band': { form: 'ratio', list: 'converters', toPlant: true },
  'set-mode': { form: 'mode', list: 'converters', toPlant: true },
  'set-point-commit': { form: 'count', toPlant: true },
  'applied-voltage': { form: 'voltage', list: 'converters' },
  'applied-power': { form: 'power', list: 'converters' },
  'applied-droop': { form: 'ratio', list: 'converters' },
  'applied-dead-band': { form: 'ratio', list: 'converters' },
  'applied-mode': { form: 'mode', list: 'converters' },
  'set-point-echo': { form: 'count' },

  'open-command': { form: 'flag', list: 'lines', toPlant: true },
  'close-command': { form: 'flag', list: 'lines', toPlant: true },
  'breaker-commit': { form: 'count', toPlant: true },
  'breaker-echo': { form: 'count' },

  'set-shed': { form: 'power', list: 'loads', toPlant: true },
  'shed-commit': { form: 'count', toPlant: true },
  'applied-shed': { form: 'power', list: 'loads' },
  'shed-echo': { form: 'count' },
  'shed-power': { form: 'power', list: 'loads' },

  signature: { form: 'constant' },
  'map-version': { form: 'constant' },
  counter: { form: 'count' },
  heartbeat: { form: 'count', toPlant: true },
  'command-signature': { form: 'constant', toPlant: true },
} satisfies Record<string, KindTraits>;

export type Kind = keyof typeof kinds;
export const KINDS: Record<Kind, KindTraits> = kinds;
export const KIND_NAMES = Object.keys(kinds) as Kind[];

/** The parts of a set-point: the signal that carries each, and the one that reads it back. */
export const SET_POINT_PARTS = [
  { field: 'vPu', sent: 'set-voltage', applied: 'applied-voltage' },
  { field: 'pDcMw', sent: 'set-power', applied: 'applied-power' },
  { field: 'droopPu', sent: 'set-droop', applied: 'applied-droop' },
  { field: 'control', sent: 'set-mode', applied: 'applied-mode' },
  { field: 'deadBandPu', sent: 'set-dead-band', applied: 'applied-dead-band' },
] as const;

export const READ_BACKS: readonly { sent: Kind; applied: Kind }[] = [
  ...SET_POINT_PARTS,
  { sent: 'set-shed', applied: 'applied-shed' },
];

/** By their codes on the wire. 0 is no mode, so that a register which nobody wrote commands nothing. */
export const MODE_CODES: Record<SetPoint['control'], number> = { droop: 1, power: 2, voltage: 3, off: 4 };

export function setPointPart(setPoint: SetPoint, field: (typeof SET_POINT_PARTS)[number]['field']): number {
  return field === 'control' ? MODE_CODES[setPoint.control] : (setPoint[field] ?? 0);
}

/** The kinds of command. The plant acts on what is staged when `commit` changes to anything but 0, and echoes it. */
export const COMMANDS = {
  'set-points': { staged: SET_POINT_PARTS.map(({ sent }) => sent), commit: 'set-point-commit', echo: 'set-point-echo' },
  breaker: { staged: ['open-command', 'close-command'], commit: 'breaker-commit', echo: 'breaker-echo' },
  shed: { staged: ['set-shed'], commit: 'shed-commit', echo: 'shed-echo' },
} satisfies Record<string, { staged: Kind[]; commit: Kind; echo: Kind }> as Record<
  'set-points' | 'breaker' | 'shed',
  { staged: Kind[]; commit: Kind; echo: Kind }
>;
export type CommandKind = keyof typeof COMMANDS;

export function isCommit(kind: Kind): boolean {
  return Object.values(COMMANDS).some(({ commit }) => commit === kind);
}

/** Contacts, and what the plant has latched: they change only on an event. */
export function isStatus(kind: Kind): boolean {
  const isEcho = Object.values(COMMANDS).some(({ echo }) => echo === kind);
  return isEcho || KINDS[kind].form === 'flag' || READ_BACKS.some(({ applied }) => applied === kind);
}
