import { useStorage } from '@vueuse/core';
import { defineStore } from 'pinia';
import { watch } from 'vue';

export type Theme = 'light' | 'dark';

/** What belongs to this window's user and not to the session. */
export const usePreferenceStore = defineStore('preferences', () => {
  const systemTheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const theme = useStorage<Theme>('mtdc.theme', systemTheme, undefined, {
    serializer: { read: (stored) => (stored === 'light' || stored === 'dark' ? stored : systemTheme), write: String },
    writeDefaults: false,
    listenToStorageChanges: false,
  });

  // At once, so that a chart that watches the theme reads the new colours.
  watch(theme, (value) => (document.documentElement.dataset.theme = value), { immediate: true, flush: 'sync' });

  function toggleTheme(): void {
    theme.value = theme.value === 'dark' ? 'light' : 'dark';
  }

  return { theme, toggleTheme };
});
