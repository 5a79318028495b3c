import { useTimeout } from '@vueuse/core';
import { computed, shallowRef, watch, type Ref } from 'vue';

export interface Place<Item> {
  key: string;
  item: Item;
  /** It has left the list, and only holds its place. */
  gone: boolean;
}

/** The old places with fresh contents, and after them whatever is new. */
function keepPlaces<Item>(old: readonly Place<Item>[], fresh: readonly Place<Item>[]): Place<Item>[] {
  const unplaced = new Map(fresh.map((place) => [place.key, place]));
  const kept = old.map((place) => unplaced.get(place.key) ?? { ...place, gone: true });
  for (const { key } of old) unplaced.delete(key);
  return [...kept, ...unplaced.values()];
}

/** So that a pointer left lying on a list does not hold back what is new. */
const IDLE_HAND_MS = 3000;

export interface SteadyList<Item> {
  places: Ref<Place<Item>[]>;
  /** For `v-on` of the element that holds the list. */
  hand: { pointermove(): void; pointerleave(): void };
  /** Lets the list take its true order now. */
  release(): void;
}

/** A list whose rows keep their places while the pointer moves over it, so that a click lands where it was aimed. */
export function useSteadyList<Item>(items: () => readonly Item[], keyOf: (item: Item) => string): SteadyList<Item> {
  const {
    isPending: held,
    start: hold,
    stop: release,
  } = useTimeout(IDLE_HAND_MS, { controls: true, immediate: false });
  const fresh = computed(() => items().map((item) => ({ key: keyOf(item), item, gone: false })));
  const places = shallowRef(fresh.value);

  watch([fresh, held], () => (places.value = held.value ? keepPlaces(places.value, fresh.value) : fresh.value));

  return { places, hand: { pointermove: hold, pointerleave: release }, release };
}
