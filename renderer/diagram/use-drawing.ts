import { computed, shallowRef, watch, type Ref } from 'vue';
import type { BusPosition } from '../../electron/protocol/workspace-requests.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { shapeOf } from './elements.ts';
import { drawGrid, type Drawing } from './layout/drawing.ts';
import type { Point } from './layout/geometry.ts';
import { withBusAt } from './layout/place-buses.ts';
import { runInSlices } from './layout/work.ts';

export type Positions = BusPosition[];

export interface Layout {
  /** Absent while a new grid is being laid out. */
  drawing: Readonly<Ref<Drawing | undefined>>;
  /** Where each bus stands, which the drawing may take a moment to show. */
  centres: Readonly<Ref<Point[]>>;
  moveBus(bus: number, to: Point): void;
  positions(): Positions;
}

/** Kept so that coming back to the overview from another page does not lay a large grid out again. */
let last: { signature: string; drawing: Drawing } | undefined;

/** `saved` positions come before the case's own. */
export function useDrawing(grid: () => GridCase, saved: () => Positions, movable: () => boolean): Layout {
  const currentGrid = computed(grid);
  // A replay or a reloaded view brings the same grid as a new object, so grids are told apart by their content.
  const gridText = computed(() => JSON.stringify(currentGrid.value));
  const savedText = computed(() => JSON.stringify(saved()));
  const moved = shallowRef<Point[]>();
  const drawing = shallowRef<Drawing>();

  const given = computed(() => {
    const byId = new Map(saved().map(({ busId, position }) => [busId, position]));
    return moved.value ?? currentGrid.value.buses.map(({ id, position }) => byId.get(id) ?? position);
  });
  const signature = computed(() => gridText.value + JSON.stringify(given.value));

  watch(gridText, () => (moved.value = undefined), { flush: 'sync' });
  // Where only values change, as in a study, the old drawing and the view of it stay until the new one is ready.
  watch(
    () => shapeOf(currentGrid.value),
    () => (drawing.value = undefined),
    { flush: 'sync' },
  );
  // While this window is the one that moves buses, what is saved only echoes it, and may lag a move behind.
  watch([savedText, movable], () => {
    if (!movable() || saved().length === 0) moved.value = undefined;
  });
  watch(
    signature,
    (wanted, _, onCleanup) => {
      const show = (drawn: Drawing): void => {
        last = { signature: wanted, drawing: drawn };
        drawing.value = drawn;
      };
      if (last?.signature === wanted) show(last.drawing);
      else onCleanup(runInSlices(drawGrid(currentGrid.value, given.value), show));
    },
    { immediate: true },
  );

  const centres = computed(() => moved.value ?? drawing.value?.buses.map(({ centre }) => centre) ?? []);
  return {
    drawing,
    centres,
    moveBus(bus, to) {
      const halfWidths = drawing.value?.buses.map(({ halfWidth }) => halfWidth);
      if (halfWidths) moved.value = withBusAt(centres.value, halfWidths, bus, to);
    },
    positions: () => centres.value.map((position, bus) => ({ busId: currentGrid.value.buses[bus].id, position })),
  };
}
