import { defineStore } from 'pinia';
import { ref, watch, type Ref } from 'vue';

export type Theme = 'light' | 'dark';

/** What belongs to this window's user and not to the session. */
export const usePreferenceStore = defineStore('preferences', () => {
  const systemTheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  const theme = remembered<Theme>('mtdc.theme', ['light', 'dark'], systemTheme);

  // At once, so that a chart that watches the theme reads the new colours.
  watch(theme, (value) => (document.documentElement.dataset.theme = value), { immediate: true, flush: 'sync' });

  function toggleTheme(): void {
    theme.value = theme.value === 'dark' ? 'light' : 'dark';
  }

  return { theme, toggleTheme };
});

function remembered<Value extends string>(key: string, choices: Value[], fallback: Value): Ref<Value> {
  const stored = storage()?.getItem(key);
  const value = ref(choices.find((choice) => choice === stored) ?? fallback) as Ref<Value>;
  watch(value, (chosen) => storage()?.setItem(key, chosen));
  return value;
}

/** A browser that blocks site data throws on the mere mention of it. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}
