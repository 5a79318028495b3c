import { defineStore } from 'pinia';
import { ref, watch } from 'vue';
import type { ElementRef } from '../../electron/protocol/elements.ts';
import { useScreenStore } from './screen.ts';

export type Page =
  | 'overview'
  | 'outages'
  | 'tables'
  | 'events'
  | 'link'
  | 'model'
  | 'study'
  | 'handover'
  | 'sessions'
  | 'trainer'
  | 'settings'
  | 'help';
export type DialogName = 'open-case' | 'connect' | 'about-case' | 'mode' | 'method' | 'limits';

export const useNavigationStore = defineStore('navigation', () => {
  const screen = useScreenStore();
  const page = ref<Page>('overview');
  const dialog = ref<DialogName>();

  /** Highlights an element on the diagram and opens its details. */
  function showElement(element: ElementRef): void {
    screen.selected = element;
    page.value = 'overview';
  }

  watch(
    () => screen.replaying && screen.source,
    (replayed) => {
      if (replayed) page.value = 'overview';
    },
  );

  return { page, dialog, showElement };
});
