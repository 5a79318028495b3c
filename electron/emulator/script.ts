import { z } from 'zod';
import { InputError } from '../../solver/case/formats/input-error.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { didYouMean, quote } from '../../solver/case/wording.ts';
import { readJsonFile } from '../files/read-json.ts';
import { LISTS } from '../protocol/elements.ts';
import { type Fault, faultedElement, faultSchema } from '../protocol/faults.ts';

export const faultScriptSchema = z.strictObject({
  format: z.literal(1),
  name: z.string().max(200).optional(),
  note: z.string().max(2000).optional(),
  events: z
    .array(
      z.strictObject({
        atS: z.number().min(0).describe("Seconds from the emulator's start, as in the profile."),
        fault: faultSchema,
      }),
    )
    .max(100_000)
    .describe('In any order; those at one time happen in the order given.'),
});

export type FaultScript = z.output<typeof faultScriptSchema>;
export type TimedFault = FaultScript['events'][number];

/** The script with the faults of `--fault` added. Throws an InputError unless each names an element of this grid. */
export function withFaults(
  script: FaultScript | undefined,
  faults: readonly TimedFault[] | undefined,
  grid: DcLayer,
): FaultScript | undefined {
  if (!faults?.length) return script;
  const unknown = faults.map(({ fault }) => unknownTarget(fault, grid)).find(Boolean);
  if (unknown) throw new InputError('--fault', undefined, unknown);
  return { format: 1, ...script, events: [...(script?.events ?? []), ...faults] };
}

/** Throws an InputError unless every fault names an element of this grid. */
export function readScriptFile(path: string, grid: DcLayer): FaultScript {
  const fitsTheGrid = faultScriptSchema.superRefine(({ events }, context) => {
    for (const [position, { fault }] of events.entries()) {
      const message = unknownTarget(fault, grid);
      if (message) return context.addIssue({ code: 'custom', path: ['events', position, 'fault'], message });
    }
  });
  return readJsonFile(path, fitsTheGrid);
}

/** A fault that names a whole bipolar line strikes each of its poles. */
export function onConductors(fault: Fault, { lines }: DcLayer): Fault[] {
  if (!('lineId' in fault) || lines.some(({ id }) => id === fault.lineId)) return [fault];
  const poles = lines.filter(({ poleOf }) => poleOf?.id === fault.lineId);
  return poles.length > 0 ? poles.map(({ id }) => ({ ...fault, lineId: id })) : [fault];
}

export function unknownTarget(fault: Fault, grid: DcLayer): string | undefined {
  const target = faultedElement(onConductors(fault, grid)[0]);
  if (!target) return undefined;
  const known = grid[LISTS[target.kind]].map(({ id }) => id);
  if (known.includes(target.id)) return undefined;
  return `the case has no ${quote(target.id)} among its ${LISTS[target.kind]}${didYouMean(target.id, known)}`;
}
