<script setup lang="ts">
import { Maximize, Minus, Plus } from '@lucide/vue';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { ElementRef } from '../../electron/protocol/elements.ts';
import type { ProposalOption } from '../../electron/protocol/records.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { counted } from '../../solver/case/wording.ts';
import { polesIn, wholeOf } from '../bipoles.ts';
import { conditionsOf } from './conditions.ts';
import { keyOf, nextToward, type Target, targetsOf, titleOf } from './elements.ts';
import { drawnGrid, foldPoles } from './fold-poles.ts';
import { actionOf, KEY_HELP, ZOOM_STEP } from './keys.ts';
import { type Legibility, legibilityAt } from './labels/legibility.ts';
import { boxAround, PITCH, type Point, rectOf, union } from './layout/geometry.ts';
import { legibilityIn, useCamera } from './use-camera.ts';
import { type Positions, useDrawing } from './use-drawing.ts';
import { useFrame } from './use-frame.ts';
import { usePointer } from './use-pointer.ts';
import AppButton from '../ui/AppButton.vue';
import DiagramHighlight from './DiagramHighlight.vue';
import DiagramScene from './DiagramScene.vue';
import ElementFinder from './ElementFinder.vue';

const props = defineProps<{
  state: ConsoleState;
  stale: boolean;
  selected?: ElementRef;
  preview?: ProposalOption;
  positions: Positions;
  movable: boolean;
  /** A plain drag moves a bus. Otherwise it pans, and moving one takes Ctrl as well. */
  editing?: boolean;
  /** Labels only what is abnormal, until someone pans or zooms. */
  exceptionsOnly?: boolean;
}>();
const emit = defineEmits<{ select: [element: ElementRef | undefined]; move: [positions: Positions] }>();

const PAN_STEP_PX = 80;

const grid = computed(() => props.state.grid);
const drawn = computed(() => drawnGrid(grid.value));
const layout = useDrawing(
  () => drawn.value,
  () => props.positions,
  () => props.movable,
);
const { drawing } = layout;
const frame = useFrame(useTemplateRef('root'));
const canvas = useTemplateRef('canvas');
const camera = useCamera(drawing, frame);
const { view, near } = camera;
const legibility = computed((): Legibility => {
  const usual = view.value && frame.value ? legibilityIn(view.value, frame.value) : legibilityAt(1);
  return props.exceptionsOnly && camera.isFitted.value ? { ...usual, detail: 'exceptions' } : usual;
});
const conditions = computed(() => foldPoles(props.state, conditionsOf(props.state, props.stale, props.preview)));
const transform = computed(() => {
  if (!view.value || !frame.value) return undefined;
  const { centre, scale } = view.value;
  return `translate(${frame.value.width / 2} ${frame.value.height / 2}) scale(${scale}) translate(${-centre.x} ${-centre.y})`;
});

const targets = computed(() => (drawing.value ? targetsOf(drawing.value) : []));
const targetsByKey = computed(() => new Map(targets.value.map((target) => [keyOf(target.element), target])));
const targetFor = (element?: ElementRef): Target | undefined =>
  element && targetsByKey.value.get(keyOf(wholeOf(grid.value, element)));
const cursor = shallowRef<ElementRef>();
const focused = computed(() => targetFor(cursor.value) ?? targets.value.at(0));
const selection = computed(() => targetFor(props.selected));
const byKeyboard = ref(false);
const highlights = computed(() => ({ selected: selection.value, focused: byKeyboard.value && focused.value }));
const hovered = shallowRef<Target>();

function targetOf({ target }: Event): Target | undefined {
  return targetsByKey.value.get((target as Element).closest('[data-key]')?.getAttribute('data-key') ?? '');
}

const { handlers, dragged } = usePointer(camera, {
  targetOf,
  click: (target) => pick(target),
  grab: ({ element, index }, withCtrl) =>
    props.movable && (props.editing || withCtrl) && element.kind === 'bus' ? layout.centres.value[index] : undefined,
  drag: layout.moveBus,
  drop: () => emit('move', layout.positions()),
});

function pick(target: Target | undefined): void {
  emit('select', target && (polesIn(grid.value, target.element).at(0)?.element ?? target.element));
}

function find(target: Target): void {
  pick(target);
  camera.show(target.box, true);
  canvas.value?.focus();
}

function focus(target: Target | undefined): void {
  if (!target) return;
  cursor.value = target.element;
  camera.show(boxAround(target.at, PITCH));
}

function nudge({ element, index }: Target, direction: Point): void {
  if (!props.movable || element.kind !== 'bus') return;
  const { x, y } = layout.centres.value[index];
  layout.moveBus(index, { x: x + PITCH * direction.x, y: y + PITCH * direction.y });
  camera.show(boxAround(layout.centres.value[index], PITCH));
  emit('move', layout.positions());
}

function onKey(event: KeyboardEvent): void {
  const [action, here] = [actionOf(event), focused.value];
  if (!action || !here || (action.kind === 'deselect' && !props.selected)) return;
  event.preventDefault();
  byKeyboard.value = true;
  switch (action.kind) {
    case 'step':
      return focus(nextToward(targets.value, here.at, action.direction));
    case 'turn':
      return focus(targets.value.at((targets.value.indexOf(here) + action.by) % targets.value.length));
    case 'pan':
      return camera.pan({ x: -PAN_STEP_PX * action.direction.x, y: -PAN_STEP_PX * action.direction.y });
    case 'move':
      return nudge(here, action.direction);
    case 'zoom':
      camera.zoom(action.factor);
      return focus(here);
    case 'fit':
      return camera.fit();
    case 'select':
    case 'deselect':
      return pick(action.kind === 'select' ? here : undefined);
  }
}

watch(drawing, (now) => now || camera.fit(), { flush: 'sync' });

// Also when the frame changes, since the details open beside the diagram and take some of its width.
watch([() => selection.value && keyOf(selection.value.element), frame], ([key], [keyBefore, frameBefore]) => {
  if (!selection.value) return;
  cursor.value = selection.value.element;
  camera.show(selection.value.box, key !== keyBefore || !frameBefore);
});

// A preview brings its lines into view, and gives the view back when it ends.
watch(
  () => props.preview?.id,
  (_, __, onCleanup) => {
    const switched = props.preview?.operations.flatMap(({ lineId }) => targetFor({ kind: 'line', id: lineId }) ?? []);
    if (switched?.length) onCleanup(camera.glance(union(switched.map(({ box }) => box))));
  },
);
</script>

<template>
  <div ref="root" class="diagram" :aria-busy="!drawing">
    <svg
      ref="canvas"
      :class="{ movable: movable && editing, dragging: dragged !== undefined }"
      role="application"
      aria-label="Single-line diagram"
      :aria-description="KEY_HELP.map((entry) => entry.join(': ')).join('. ')"
      tabindex="0"
      v-on="handlers"
      @pointerover="hovered = targetOf($event)"
      @pointerdown="byKeyboard = false"
      @keydown="onKey"
      @focus="byKeyboard = ($event.target as Element).matches(':focus-visible')"
      @blur="byKeyboard = false"
    >
      <g v-if="drawing && near" :transform>
        <title v-if="hovered">{{ titleOf(hovered.element) }}</title>
        <DiagramScene :drawing :conditions :near :text-scale="legibility.textScale" :detail="legibility.detail" />
        <template v-for="(target, kind) in highlights" :key="kind">
          <DiagramHighlight v-if="target" :kind :drawing :target :text-scale="legibility.textScale" />
        </template>
        <rect
          v-if="dragged !== undefined"
          class="ghost"
          v-bind="rectOf(boxAround(layout.centres.value[dragged], drawing.buses[dragged].halfWidth + PITCH, 10))"
          rx="4"
        />
      </g>
    </svg>
    <p v-if="!drawing" class="waiting muted">Laying out {{ counted(drawn.buses.length, 'bus', 'buses') }}…</p>
    <p class="visually-hidden" aria-live="polite">{{ byKeyboard && focused ? titleOf(focused.element) : '' }}</p>
    <div class="tools">
      <ElementFinder :targets @found="find" />
      <AppButton small :icon="Plus" label="Zoom in" @click="camera.zoom(ZOOM_STEP)" />
      <AppButton small :icon="Minus" label="Zoom out" @click="camera.zoom(1 / ZOOM_STEP)" />
      <AppButton small :icon="Maximize" label="Fit the diagram" @click="camera.fit()" />
    </div>
  </div>
</template>

<style scoped>
.diagram {
  position: relative;
  height: 100%;
  overflow: hidden;
  container-type: size;
  background: var(--diagram-background);
}

.diagram > svg {
  position: absolute;
  width: 100%;
  height: 100%;
  outline-offset: -2px;
  cursor: grab;
  touch-action: none;
  user-select: none;
}

.diagram > svg:not(:focus-visible) {
  outline: none;
}

.diagram > svg :deep([data-key]) {
  cursor: pointer;
}

.diagram > .movable :deep(.bus) {
  cursor: move;
}

.diagram > .dragging {
  cursor: grabbing;
}

.ghost {
  fill: var(--diagram-selected);
  fill-opacity: 0.2;
}

.waiting {
  position: absolute;
  inset: 0;
  display: grid;
  place-content: center;
}

.tools {
  position: absolute;
  right: var(--space-2);
  bottom: var(--space-2);
  display: grid;
  gap: var(--space-1);
}

@container (height < 10rem) {
  .tools {
    grid-auto-flow: column;
  }
}
</style>
