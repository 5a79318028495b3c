import { computed, shallowRef, type ComputedRef, type Ref } from 'vue';
import { isDistant, type Legibility, legibilityAt, sheetOf } from './labels/legibility.ts';
import type { Drawing } from './layout/drawing.ts';
import { type Box, boxAround, clamp, contains, grown, type Point } from './layout/geometry.ts';
import type { Frame } from './use-frame.ts';
import { fitted, panned, showing, type Viewport, within, zoomed } from './viewport.ts';

/** Against the page's own text size. */
const ZOOM = { mostWhenFitted: 1.45, most: 4, leastOfFitted: 0.6, toRead: 0.7 };
/** Shown around an element that is brought into view. */
const SURROUNDINGS = { x: 90, y: 60 };
/** Against the size of the view. All that is near is drawn again at each reading. */
const NEAR = { chosen: 1.12, most: 1.25 };
/** At the right-hand edge, at normal text size. */
const TOOLS_PX = 30;

export interface Camera {
  view: ComputedRef<Viewport | undefined>;
  /** A little more than is in view, so that it need not change with every step of a pan. */
  near: ComputedRef<Box | undefined>;
  /** The operator has neither panned nor zoomed. */
  isFitted: ComputedRef<boolean>;
  /** Follows the window's size and the drawing's until the operator pans or zooms. */
  fit(): void;
  /** Stops following. */
  hold(): void;
  pan(byPixels: Point): void;
  zoom(factor: number, pixel?: Point): void;
  /** With `closely`, also zooms in until the labels there can be read. */
  show(box: Box, closely?: boolean): void;
  /** Shows it closely. The function that it gives goes back, unless the operator has moved the view since. */
  glance(box: Box): () => void;
}

export function useCamera(
  drawing: Readonly<Ref<Drawing | undefined>>,
  frame: Readonly<Ref<Frame | undefined>>,
): Camera {
  const chosen = shallowRef<Viewport>();
  const whole = computed(() => drawing.value && frame.value && wholeView(drawing.value, frame.value));
  const view = computed(() => whole.value && (chosen.value ?? whole.value));

  const near = computed<Box | undefined>((last) => {
    if (!view.value || !frame.value) return undefined;
    const { centre, scale } = view.value;
    const { width, height } = frame.value;
    const times = (factor: number): Box =>
      boxAround(centre, (factor * width) / scale / 2, (factor * height) / scale / 2);
    return last && contains(last, times(1)) && contains(times(NEAR.most), last) ? last : times(NEAR.chosen);
  });

  const change = (how: (from: Viewport, window: Frame, fittedScale: number) => Viewport): void => {
    const box = drawing.value?.bounds;
    if (!view.value || !whole.value || !frame.value || !box) return;
    const next = how(view.value, frame.value, whole.value.scale);
    if (next !== view.value) chosen.value = within(next, box);
  };
  const camera: Camera = {
    view,
    near,
    isFitted: computed(() => !chosen.value),
    fit: () => (chosen.value = undefined),
    hold: () => (chosen.value = view.value),
    pan: (byPixels) => change((from) => panned(from, byPixels)),
    zoom: (factor, pixel = { x: 0, y: 0 }) =>
      change((from, { pageScale }, fittedScale) =>
        zoomed(from, clamp(from.scale * factor, ZOOM.leastOfFitted * fittedScale, ZOOM.most * pageScale), pixel),
      ),
    show: (box, closely = false) =>
      change((from, window) => {
        const around = grown(box, SURROUNDINGS.x, SURROUNDINGS.y);
        const closer = fitted(around, window, ZOOM.toRead * window.pageScale);
        if (closely && closer.scale > from.scale && isDistant(legibilityIn(from, window))) return closer;
        return chosen.value ? showing(from, around, window) : from;
      }),
    glance(box) {
      const before = chosen.value;
      camera.show(box, true);
      const during = chosen.value;
      return () => {
        if (chosen.value === during) chosen.value = before;
      };
    },
  };
  return camera;
}

/** The smallest text grows more slowly than the page's, so that a larger screen shows more. */
export function legibilityIn({ scale }: Viewport, { pageScale }: Frame): Legibility {
  return legibilityAt(scale / Math.sqrt(pageScale));
}

/** A smaller drawing has larger text, which needs a wider rim: a few rounds settle the two. */
function wholeView(drawing: Drawing, frame: Frame): Viewport {
  const { width, height, pageScale } = frame;
  const window = { width: Math.max(1, width - TOOLS_PX * pageScale), height };
  const withText = (textScale: number): Viewport =>
    fitted(sheetOf(drawing, textScale), window, ZOOM.mostWhenFitted * pageScale);
  let view = withText(1);
  for (let round = 0; round < 3; round++) view = withText(legibilityIn(view, frame).textScale);
  return panned(view, { x: (window.width - width) / 2, y: 0 });
}
