import { z } from 'zod';
import { faultSchema } from './faults.ts';
import { MODES, settingsSchema } from './settings.ts';
import { SIGNAL_LISTS } from './signals.ts';

const id = z.string().min(1).max(300);
const note = z.string().trim().max(1000);
const signal = { list: z.enum(SIGNAL_LISTS), elementId: id };
const outage = z.strictObject({ kind: z.enum(['line', 'converter']), id });
const operation = z.strictObject({ lineId: id, action: z.enum(['open', 'close']) });

const overrideSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('converter-out'), elementId: id }),
  z.strictObject({ kind: z.literal('generator-pin'), elementId: id, pMw: z.number() }),
  z.strictObject({ kind: z.literal('line-derate'), elementId: id, limitMw: z.number().positive() }),
  /** At its AC terminal, towards the DC grid. */
  z.strictObject({ kind: z.literal('converter-order'), elementId: id, pMw: z.number() }),
  /** All that is to be off, with what is shed already. */
  z.strictObject({ kind: z.literal('load-shed'), elementId: id, shedMw: z.number().positive() }),
]);
export type OverrideRequest = z.output<typeof overrideSchema>;

/** Everything an operator can ask of the running console. The main process enforces every rule. */
export const commandSchema = z.discriminatedUnion('type', [
  /** The note is from the operator who hands over. */
  z.strictObject({ type: z.literal('sign-in'), name: z.string().trim().min(1).max(100), note: note.optional() }),
  z.strictObject({ type: z.literal('leave-note'), note }),
  z.strictObject({ type: z.literal('pause-exercise'), paused: z.boolean() }),
  z.strictObject({ type: z.literal('set-mode'), mode: z.enum(MODES) }),
  z.strictObject({ type: z.literal('change-settings'), changes: settingsSchema.partial() }),
  z.strictObject({ type: z.literal('request-switch'), operations: z.array(operation).min(1).max(10) }),
  z.strictObject({ type: z.literal('select'), proposalId: id, optionId: id }),
  z.strictObject({ type: z.literal('cancel-selection') }),
  z.strictObject({
    type: z.literal('confirm'),
    proposalId: id,
    optionId: id,
    reason: note.optional(),
    /** The outages that the operator accepts will cut off load afterwards. */
    acknowledged: z.array(outage).max(5000).optional(),
  }),
  z.strictObject({ type: z.literal('reject'), proposalId: id, reason: note.optional() }),
  z.strictObject({ type: z.literal('stop-sequence') }),
  z.strictObject({ type: z.literal('lock-line'), lineId: id, note: note.min(1) }),
  z.strictObject({ type: z.literal('release-line'), lineId: id }),
  z.strictObject({ type: z.literal('set-override'), override: overrideSchema, note: note.optional() }),
  z.strictObject({
    type: z.literal('clear-override'),
    kind: z.enum(['converter-out', 'generator-pin', 'line-derate', 'converter-order', 'load-shed']),
    elementId: id,
  }),
  /** Several overrides of kind `load-shed`, all or none. */
  z.strictObject({
    type: z.literal('shed-loads'),
    loads: z
      .array(z.strictObject({ elementId: id, shedMw: z.number().positive() }))
      .min(1)
      .max(5000),
    note: note.optional(),
  }),
  /** Clears every override of kind `load-shed`, unless the grid could not carry the load. */
  z.strictObject({ type: z.literal('restore-loads') }),
  z.strictObject({
    type: z.literal('override-signal'),
    ...signal,
    value: z.union([z.number(), z.enum(['open', 'closed'])]).optional(),
    note: note.optional(),
  }),
  z.strictObject({ type: z.literal('restore-signal'), ...signal }),
  z.strictObject({ type: z.literal('reset-learning') }),
  z.strictObject({ type: z.literal('exempt-outage'), outage, note: note.min(1) }),
  z.strictObject({ type: z.literal('revoke-exemption'), outage }),
  z.strictObject({ type: z.literal('acknowledge'), alarmIds: z.array(id).min(1).max(5000) }),
  z.strictObject({
    type: z.literal('shelve'),
    alarmId: id,
    minutes: z.number().min(1).max(480),
    reason: note.optional(),
  }),
  z.strictObject({ type: z.literal('mute'), muted: z.boolean() }),
  z.strictObject({ type: z.literal('unshelve'), alarmId: id }),
  z.strictObject({ type: z.literal('inject-fault'), fault: faultSchema }),
]);

export type OperatorCommand = z.output<typeof commandSchema>;
