import { computed, shallowRef, type ComputedRef, type Ref } from 'vue';
import { clamp } from '../diagram/layout/geometry.ts';
import { pannedTime, shareOf, SPANS, type TimeChoice, type TimeWindow, windowOf, zoomedTime } from './time-window.ts';

export interface TimeControls {
  choice: Ref<TimeChoice>;
  window: ComputedRef<TimeWindow>;
  /** At a share of the width, in the panel whose readings are shown. */
  cursor: ComputedRef<{ share: number; panel: number } | undefined>;
  hideCursor(): void;
  plotHandlers(panel: number): Record<string, (event: PointerEvent & WheelEvent) => void>;
  /** `stopsMs` are the times at which the cursor can rest. */
  onKey(event: KeyboardEvent, stopsMs: number[], panels: number): void;
}

const ZOOM_STEP = 1.5;
const ZOOM_PER_WHEEL_PX = 0.002;
const PAN_STEP = 0.2;
/** Zooming this near the right-hand edge keeps the present in view. */
const EDGE = 0.9;

/** The one time axis and cursor of all panels. */
export function useTimeControls(nowMs: Readonly<Ref<number>>): TimeControls {
  const choice = shallowRef<TimeChoice>({ spanMs: SPANS[1].spanMs });
  const window = computed<TimeWindow>((last) => {
    const next = windowOf(choice.value, nowMs.value);
    return last?.fromMs === next.fromMs && last.toMs === next.toMs ? last : next;
  });
  // As time moves on, the pointer's cursor stays under the pointer, and the keys' cursor stays on its reading.
  const put = shallowRef<{ panel: number } & ({ share: number } | { atMs: number })>();
  const cursor = computed(
    () =>
      put.value && {
        panel: put.value.panel,
        share: 'share' in put.value ? put.value.share : shareOf(window.value, put.value.atMs),
      },
  );
  const hideCursor = (): void => (put.value = undefined);
  const pan = (share: number): unknown => (choice.value = pannedTime(window.value, share, nowMs.value));
  const zoom = (factor: number): void => {
    const share = cursor.value?.share ?? 1;
    choice.value = zoomedTime(window.value, factor, share > EDGE ? 1 : share, nowMs.value);
  };

  function plotHandlers(panel: number): ReturnType<TimeControls['plotHandlers']> {
    return {
      pointerdown: (event) => (event.currentTarget as Element).setPointerCapture(event.pointerId),
      pointermove(event) {
        const plot = event.currentTarget as Element;
        const { left, width } = plot.getBoundingClientRect();
        const share = (event.clientX - left) / width;
        if (cursor.value && plot.hasPointerCapture(event.pointerId)) pan(cursor.value.share - share);
        put.value = { share, panel };
      },
      pointerleave: hideCursor,
      wheel(event) {
        event.preventDefault();
        zoom(Math.exp(-ZOOM_PER_WHEEL_PX * event.deltaY));
      },
    };
  }

  function onKey(event: KeyboardEvent, stopsMs: number[], panels: number): void {
    const { share, panel } = cursor.value ?? { share: Infinity, panel: 0 };
    const before = stopsMs.findLast((stopMs) => shareOf(window.value, stopMs) < share);
    const here = stopsMs.find((stopMs) => shareOf(window.value, stopMs) >= share) ?? before ?? 0;
    const after = stopsMs.find((stopMs) => shareOf(window.value, stopMs) > share);
    const goTo = (atMs = here, row = panel): unknown => (put.value = { atMs, panel: clamp(row, 0, panels - 1) });
    const action = {
      ArrowLeft: () => (event.shiftKey ? pan(-PAN_STEP) : goTo(before)),
      ArrowRight: () => (event.shiftKey ? pan(PAN_STEP) : goTo(after)),
      ArrowUp: () => goTo(here, panel - 1),
      ArrowDown: () => goTo(here, panel + 1),
      '+': () => zoom(ZOOM_STEP),
      '=': () => zoom(ZOOM_STEP),
      '-': () => zoom(1 / ZOOM_STEP),
      End: () => (choice.value = { spanMs: choice.value.spanMs }),
    }[event.key];
    if (!action || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  return { choice, window, cursor, hideCursor, plotHandlers, onKey };
}
