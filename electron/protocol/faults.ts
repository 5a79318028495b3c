import { z } from 'zod';
import { METER_LISTS } from '../../solver/analysis/estimation/meters.ts';
import { idSchema as id } from '../../solver/case/formats/validate.ts';
import type { ElementRef } from './elements.ts';
import { IMPERFECTION_NAMES, IMPERFECTIONS } from './imperfections.ts';
import { elementOf } from './signals.ts';

const active = z.boolean().default(true);
const meter = { list: z.enum(METER_LISTS), elementId: id, active };

/** What a trainer can do to the emulator. `active: false` ends a fault that lasts. */
export const faultSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('line-trip'), lineId: id }),
  z.strictObject({ kind: z.literal('converter-outage'), converterId: id, active }),
  z.strictObject({ kind: z.literal('stuck-breaker'), lineId: id, active }),
  z.strictObject({ kind: z.literal('slow-breaker'), lineId: id, operatingTimeS: z.number().positive(), active }),
  z.strictObject({ kind: z.literal('wrong-indication'), lineId: id, active }),
  z.strictObject({ kind: z.literal('frozen-measurement'), ...meter }),
  z.strictObject({ kind: z.literal('dead-measurement'), reads: z.enum(['nan', 'zero']).default('nan'), ...meter }),
  z.strictObject({ kind: z.literal('misscaled-measurement'), factor: z.number(), ...meter }),
  z.strictObject({ kind: z.literal('imperfect-plant'), active }),
  z
    .strictObject({ kind: z.literal('imperfection'), name: z.enum(IMPERFECTION_NAMES), size: z.number(), active })
    .superRefine(({ name, size }, context) => {
      const { least, most } = IMPERFECTIONS[name];
      const message = `must be from ${least} to ${most} for ${name}`;
      if (size < least || size > most) context.addIssue({ code: 'custom', path: ['size'], message });
    }),
  z.strictObject({ kind: z.literal('load-step'), loadId: id, stepMw: z.number() }),
  z.strictObject({ kind: z.literal('link-loss'), active }),
]);

export type Fault = z.output<typeof faultSchema>;

export function faultedElement(fault: Fault): ElementRef | undefined {
  if ('lineId' in fault) return { kind: 'line', id: fault.lineId };
  if ('converterId' in fault) return { kind: 'converter', id: fault.converterId };
  if ('loadId' in fault) return { kind: 'load', id: fault.loadId };
  return 'list' in fault ? elementOf(fault) : undefined;
}
