import { computed, type ComputedRef } from 'vue';
import { atEase, type Conditions, type Mark } from '../conditions.ts';
import type { Drawing } from '../layout/drawing.ts';
import { type Box, overlap } from '../layout/geometry.ts';
import { type Label, type Request, requestOf, type Row, stillServes } from './label.ts';
import { type Legibility, sheetOf } from './legibility.ts';
import { usePageMeasure } from './measure.ts';
import { groundOf, groundOfExceptions, placeAroundHomes, placeLabels, type Placement } from './place-labels.ts';
import { labelsOf } from './label-text.ts';

export interface ShownLabel {
  key: string;
  rows: Row[];
  marks: Mark[];
  placement: Placement;
}

interface Inputs extends Legibility {
  drawing: Drawing;
  conditions: Conditions;
  /** Labels outside it are placed, but not drawn. */
  near: Box;
}

/** Labels are worded at every reading. Their homes change only with the drawing, the zoom, or a figure's first growth. */
export function useLabels(inputs: Readonly<Inputs>): ComputedRef<ShownLabel[]> {
  const measure = usePageMeasure();

  const labels = computed(() => labelsOf(inputs.drawing.grid, inputs.conditions, inputs.detail));
  const ground = computed(() => groundOf(inputs.drawing));
  const sheet = computed(() => sheetOf(inputs.drawing, inputs.textScale));

  /** A figure that loses a digit keeps its room, in case the digit comes back. */
  function steadyRequests(wanted: () => Label[]): ComputedRef<Request[]> {
    let basis: unknown[] = [];
    return computed((last = []) => {
      const now = [sheet.value, measure.value];
      const previous = now.every((part, index) => part === basis[index]) ? last : [];
      basis = now;
      const next = wanted().map((label, index) => {
        const [old, request] = [previous.at(index), requestOf(label, measure.value, inputs.textScale)];
        return old?.rank === request.rank && stillServes(old, request) ? old : request;
      });
      return next.length === previous.length && next.every((one, index) => one === previous[index]) ? previous : next;
    });
  }
  const requests = steadyRequests(() => labels.value);
  const usual = steadyRequests(() => labelsOf(inputs.drawing.grid, atEase(inputs.conditions), inputs.detail));
  const homes = computed(() => placeLabels(ground.value, sheet.value, usual.value));
  const previewing = computed(() => inputs.conditions.lines.some(({ preview }) => preview));
  const placements = computed(() => {
    if (inputs.detail === 'exceptions') {
      const keys = requests.value.map(({ key }) => key);
      return placeLabels(groundOfExceptions(ground.value, keys), sheet.value, requests.value);
    }
    // A preview rewords every line, and needs all the room that there is.
    return previewing.value
      ? placeLabels(ground.value, sheet.value, requests.value)
      : placeAroundHomes(ground.value, sheet.value, requests.value, usual.value, homes.value);
  });

  return computed(() =>
    labels.value.flatMap(({ key, marks, forms }) => {
      const placement = placements.value.get(key);
      return placement && overlap(placement.box, inputs.near)
        ? [{ key, marks, rows: forms[placement.form], placement }]
        : [];
    }),
  );
}
