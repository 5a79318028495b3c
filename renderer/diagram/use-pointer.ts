import { shallowRef, type Ref } from 'vue';
import type { Target } from './elements.ts';
import { distance, type Point } from './layout/geometry.ts';
import type { Camera } from './use-camera.ts';

export interface PointerActions {
  targetOf(event: Event): Target | undefined;
  click(target: Target | undefined): void;
  /** Where the bus stands, if it may be dragged. */
  grab(target: Target, withCtrl: boolean): Point | undefined;
  drag(bus: number, to: Point): void;
  drop(): void;
}

export interface Pointer {
  handlers: Record<string, (event: PointerEvent & WheelEvent) => void>;
  /** The bus being dragged. */
  dragged: Readonly<Ref<number | undefined>>;
}

/** A press that strays less than this is a click. */
const CLICK_SLACK_PX = 5;
const ZOOM_PER_WHEEL_PX = 0.0015;

/** A click selects, dragging a bus that may be moved moves it, dragging anything else pans, and the wheel or two fingers zoom. */
export function usePointer(camera: Camera, actions: PointerActions): Pointer {
  const dragged = shallowRef<number>();
  const touches = new Map<number, Point>();
  let press: { pixel: Point; target?: Target; busAt?: Point; strayed: boolean } | undefined;

  function pointerdown(event: PointerEvent): void {
    if (event.button !== 0) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    touches.set(event.pointerId, pixelOf(event));
    const target = actions.targetOf(event);
    if (press) press.strayed = true;
    else
      press = {
        pixel: pixelOf(event),
        target,
        busAt: target && actions.grab(target, event.ctrlKey || event.metaKey),
        strayed: false,
      };
  }

  function pointermove(event: PointerEvent): void {
    const [last, pixel, scale] = [touches.get(event.pointerId), pixelOf(event), camera.view.value?.scale];
    if (!press || !last || !scale) return;
    press.strayed ||= distance(pixel, press.pixel) > CLICK_SLACK_PX;
    if (!press.strayed) return;
    const other = [...touches].find(([id]) => id !== event.pointerId)?.[1];
    touches.set(event.pointerId, pixel);

    if (other) {
      camera.zoom(distance(pixel, other) / (distance(last, other) || 1), other);
    } else if (press.target && press.busAt) {
      camera.hold();
      dragged.value = press.target.index;
      const [dx, dy] = [(pixel.x - press.pixel.x) / scale, (pixel.y - press.pixel.y) / scale];
      actions.drag(dragged.value, { x: press.busAt.x + dx, y: press.busAt.y + dy });
    } else {
      camera.pan({ x: pixel.x - last.x, y: pixel.y - last.y });
    }
  }

  function release(event: PointerEvent): void {
    touches.delete(event.pointerId);
    if (!press || touches.size > 0) return;
    if (dragged.value !== undefined) actions.drop();
    else if (!press.strayed && event.type === 'pointerup') actions.click(press.target);
    press = dragged.value = undefined;
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    if (!press) camera.zoom(Math.exp(-ZOOM_PER_WHEEL_PX * pixels), pixelOf(event));
  }

  return { dragged, handlers: { pointerdown, pointermove, pointerup: release, pointercancel: release, wheel } };
}

/** From the middle of the diagram. */
function pixelOf(event: MouseEvent): Point {
  const { left, top, width, height } = (event.currentTarget as Element).getBoundingClientRect();
  return { x: event.clientX - left - width / 2, y: event.clientY - top - height / 2 };
}
