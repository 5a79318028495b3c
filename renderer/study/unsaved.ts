// The last valid state of a study with changes is kept in the window's own storage, so that closing it loses little.
import type { GridCase } from '../../solver/case/case.ts';
import { parseCase } from '../../solver/case/formats/parse-case.ts';

const KEY = 'mtdc.unsaved-study';

/** Without a grid, forgets it. */
export function keepUnsaved(grid?: GridCase): void {
  try {
    if (grid) localStorage.setItem(KEY, JSON.stringify(grid));
    else localStorage.removeItem(KEY);
  } catch {
    // The browser blocks site data, or the grid is too large for it. The bar still says that it is not saved.
  }
}

export function unsavedGrid(): GridCase | undefined {
  try {
    return parseCase(localStorage.getItem(KEY) ?? '');
  } catch {
    return undefined;
  }
}
