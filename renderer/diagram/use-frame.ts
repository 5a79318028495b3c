import { useResizeObserver } from '@vueuse/core';
import { shallowRef, type Ref } from 'vue';
import type { Size } from './layout/geometry.ts';

/** The size of a rem at 1366×768, for which drawings and charts are measured. */
const NORMAL_REM_PX = 13;

export interface Frame extends Size {
  /** How much larger than normal the page's text is: 1 at 1366×768, about 1.5 at 4K. */
  pageScale: number;
}

/** Absent until the element has been given room. */
export function useFrame(element: Readonly<Ref<HTMLElement | SVGElement | null>>): Readonly<Ref<Frame | undefined>> {
  const frame = shallowRef<Frame>();
  useResizeObserver(element, ([{ contentRect }]) => {
    const { width, height } = contentRect;
    const pageScale = parseFloat(getComputedStyle(document.documentElement).fontSize) / NORMAL_REM_PX;
    if (width > 0 && height > 0) frame.value = { width, height, pageScale };
  });
  return frame;
}
