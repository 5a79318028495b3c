import { useEventListener } from '@vueuse/core';
import { type Ref, shallowRef } from 'vue';
import { BUS_FONT_SIZE, FONT_SIZE, type Measure } from './label.ts';

/** A canvas cannot be asked for tabular figures, so these are given the width that they have on the page. */
const TABULAR = /[\d+−]/;
const TABULAR_EM = 0.65;

/** In the page's font, and anew once that has loaded. */
export function usePageMeasure(): Readonly<Ref<Measure>> {
  const pageMeasure = (): Measure => textMeasure(getComputedStyle(document.body).fontFamily);
  const measure = shallowRef(pageMeasure());
  useEventListener(document.fonts, 'loadingdone', () => (measure.value = pageMeasure()));
  return measure;
}

/** Adds up the widths of single characters, which is quick, and errs on the wide side by leaving out kerning. */
function textMeasure(fontFamily: string): Measure {
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  const inFont = (weight: number, size: number): ((text: string) => number) => {
    const widths = new Map<string, number>();
    const widthOf = (character: string): number => {
      if (context) context.font = `${weight} ${size}px ${fontFamily}`;
      const width = context?.measureText(character).width ?? size;
      return TABULAR.test(character) ? Math.max(width, TABULAR_EM * size) : width;
    };
    return (text) => {
      let total = 0;
      for (const character of text) {
        if (!widths.has(character)) widths.set(character, widthOf(character));
        total += widths.get(character) ?? 0;
      }
      return total;
    };
  };
  // One weight for all but the names of buses, so that a label keeps its size when it turns stale or abnormal.
  const [ordinary, bus] = [inFont(600, FONT_SIZE), inFont(700, BUS_FONT_SIZE)];
  return (text, tone) => (tone === 'bus' ? bus(text) : ordinary(text));
}
