import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { GridCase } from '../../solver/case/case.ts';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import type { Addition } from './additions.ts';
import { type Draft, elementOf, type Item, renamed } from './edits.ts';
import type { Origin } from './origin.ts';
import { problemsOf } from './problems.ts';
import { keepUnsaved } from './unsaved.ts';

interface Version {
  grid: Draft;
  held?: SetPoint[];
  /** What was being worked on, so that undo shows what it undoes. */
  item?: Item;
}

const MOST_VERSIONS = 500;

/** The grid under study, with its history. It is a copy, and nothing here is sent anywhere. */
export const useStudyStore = defineStore('study', () => {
  const origin = shallowRef<Origin>();
  const versions = shallowRef<Version[]>([]);
  const place = shallowRef(0);
  const selected = shallowRef<Item>();
  const dialog = shallowRef<'start' | 'save' | 'run'>();
  /** As it was last opened or saved. */
  const kept = shallowRef<{ grid: Draft; path?: string }>();

  const version = computed(() => versions.value.at(place.value));
  const grid = computed(() => version.value?.grid);
  const isEmpty = computed(() => !grid.value?.buses.length);
  // That a new grid has no buses yet is no fault.
  const problems = computed(() =>
    (grid.value ? problemsOf(grid.value) : []).filter(({ item, key }) => !isEmpty.value || item || key),
  );
  const isChanged = computed(() => grid.value !== kept.value?.grid);
  const isValid = computed(() => !isEmpty.value && problems.value.length === 0);

  /** The last version that the validator accepted: what is drawn and solved. */
  const lastValid = shallowRef<Version & { grid: GridCase }>();
  watch(
    version,
    (now) => {
      if (isValid.value || isEmpty.value) lastValid.value = isEmpty.value ? undefined : now;
      if (!now || (selected.value && !elementOf(now.grid, selected.value))) selected.value = undefined;
    },
    { flush: 'sync' },
  );

  watch([lastValid, isChanged], ([now, changed], [, changedBefore]) => {
    if (changed || changedBefore) keepUnsaved(changed ? now?.grid : undefined);
  });

  function begin(from: Origin): void {
    selected.value = lastValid.value = undefined;
    origin.value = from;
    kept.value = from.unsaved ? undefined : { grid: from.grid, path: from.ownPath };
    versions.value = [];
    place.value = 0;
    versions.value = [{ grid: from.grid, held: from.held }];
  }

  function commit(changes: Partial<Version>): void {
    if (!version.value) return;
    const next = { ...version.value, item: selected.value, ...changes };
    if (JSON.stringify(next.grid) === JSON.stringify(grid.value)) return;
    versions.value = [...versions.value.slice(0, place.value + 1), next].slice(-MOST_VERSIONS);
    place.value = versions.value.length - 1;
    selected.value = next.item && elementOf(next.grid, next.item) && next.item;
  }

  function edit(change: (from: Draft) => Draft): void {
    if (grid.value) commit({ grid: change(grid.value) });
  }

  function add(addition: (to: Draft) => Addition): void {
    if (grid.value) commit(addition(grid.value));
  }

  /** A name that the validator refuses is not taken, since two elements could then not be told apart. Gives why. */
  function rename(item: Item, id: string): string | undefined {
    if (!grid.value || id === item.id) return undefined;
    const changed = renamed(grid.value, item, id);
    const refusal = problemsOf(changed).find((problem) => problem.key === 'id' && problem.item?.id === id);
    if (refusal) return refusal.message;
    const follows = (setPoint: SetPoint): SetPoint =>
      item.list === 'converters' && setPoint.id === item.id ? { ...setPoint, id } : setPoint;
    commit({ grid: changed, item: { ...item, id }, held: version.value?.held?.map(follows) });
    return undefined;
  }

  function step(by: 1 | -1): void {
    const [from, to] = [version.value, versions.value[place.value + by]];
    if (!from || !to) return;
    place.value += by;
    const { item } = by > 0 ? to : from;
    if (item && elementOf(to.grid, item)) selected.value = item;
  }

  return {
    origin,
    grid,
    lastValid,
    selected,
    dialog,
    problems,
    isValid,
    kept,
    isChanged,
    canUndo: computed(() => place.value > 0),
    canRedo: computed(() => place.value < versions.value.length - 1),
    begin,
    edit,
    add,
    rename,
    undo: () => step(-1),
    redo: () => step(1),
  };
});
