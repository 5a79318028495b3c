import { defineStore } from 'pinia';
import { computed, ref, shallowReactive, shallowRef, watch } from 'vue';
import { threadOf } from '../../electron/protocol/study-requests.ts';
import type { OutageRef } from '../../solver/analysis/contingency/contingencies.ts';
import type { GridCase } from '../../solver/case/case.ts';
import { APPROACHES, nameOf } from '../../solver/study/result.ts';
import type { StudyMethod, WhatIf, WhatIfOptions } from '../../solver/study/what-if.ts';
import { useLiveStore } from '../stores/live.ts';
import { useStudyStore } from './study-store.ts';

export interface StudyAnswer extends Omit<WhatIf, 'status'> {
  status: WhatIf['status'] | 'failed';
  /** The grid that it is about. */
  grid: GridCase;
  question: string;
}

/** One row of the comparison. */
export interface MethodRow {
  name: string;
  way: StudyMethod;
  /** The last one, which is `stale` once the grid or the options have changed. */
  answer?: StudyAnswer;
  stale: boolean;
}

interface Job {
  name: string;
  question: string;
  abandoned?: true;
}

const HELD = 'Set-points held';
const DEFAULT_OPTIONS: WhatIfOptions = { timeLimitS: 4 };

/** A question that nobody waits for any more may run this much longer, since a new thread takes as long to start. */
const PATIENCE_MS = 1500;

/** What comes of the grid under study. The main process's threads work it out, one question after another. */
export const useResultsStore = defineStore('study-results', () => {
  const live = useLiveStore();
  const study = useStudyStore();
  const options = shallowRef(DEFAULT_OPTIONS);
  const answers = shallowReactive(new Map<string, StudyAnswer>());
  /** The power flow before any edit. */
  const atStart = shallowRef<WhatIf>();
  const chosen = ref<string>();
  const outage = shallowRef<OutageRef>();
  /** Nothing is worked out for a page that is not on show. */
  const wanted = ref<'nothing' | 'shown' | 'all'>('nothing');

  /** Moving a bus on the diagram changes no answer. */
  const physics = computed(() =>
    JSON.stringify(study.lastValid?.grid, (key, value) => (key === 'position' ? undefined : value)),
  );
  const optimumQuestion = computed(() => physics.value + JSON.stringify(options.value));
  const questionFor = (way: StudyMethod): string =>
    threadOf(way) === 'optima' ? optimumQuestion.value : physics.value + options.value.timeLimitS;

  const methods = computed<MethodRow[]>(() => {
    const { held } = study.lastValid ?? {};
    const ways: StudyMethod[] = [...(held ? [{ method: 'held' as const, setPoints: held }] : []), ...APPROACHES];
    return ways.map((way) => {
      const name = way.method === 'held' ? HELD : nameOf(way);
      const answer = study.lastValid && answers.get(name);
      return { name, way, answer, stale: !study.isValid || answer?.question !== questionFor(way) };
    });
  });
  const shown = computed(() => methods.value.find(({ name }) => name === chosen.value) ?? methods.value[0]);

  async function ask(grid: GridCase, way: StudyMethod): Promise<Omit<StudyAnswer, 'grid' | 'question'>> {
    const reply = await live.request('study-solve', {
      grid,
      way,
      options: options.value,
    });
    return reply.ok ? reply.value : { status: 'failed', notes: [reply.reason] };
  }

  /** The method on show comes first, and an edit drops all that still waits. */
  function keepBusy(thread: ReturnType<typeof threadOf>): void {
    const due = computed(() =>
      ({ nothing: [], shown: [shown.value], all: [shown.value, ...methods.value] })[
        study.isValid ? wanted.value : 'nothing'
      ].filter(({ way, stale }) => stale && threadOf(way) === thread),
    );
    const running = shallowRef<Job>();
    const isMoot = computed(
      () =>
        running.value &&
        !due.value.some(({ name, way }) => name === running.value?.name && questionFor(way) === running.value.question),
    );

    watch([due, running], async () => {
      const [method] = due.value;
      const { lastValid, origin } = study;
      if (running.value || !method || !lastValid) return;
      const job: Job = { name: method.name, question: questionFor(method.way) };
      running.value = job;
      const answer = await ask(lastValid.grid, method.way);
      if (origin === study.origin && !job.abandoned)
        answers.set(job.name, { ...answer, grid: lastValid.grid, question: job.question });
      running.value = undefined;
    });

    watch([isMoot, running], ([moot, job], _, onCleanup) => {
      if (!moot || !job) return;
      const timer = setTimeout(() => {
        job.abandoned = true;
        void live.request('study-abandon', { thread });
      }, PATIENCE_MS);
      onCleanup(() => clearTimeout(timer));
    });
  }

  async function beginAnew(): Promise<void> {
    const { origin } = study;
    answers.clear();
    chosen.value = outage.value = atStart.value = undefined;
    options.value = origin?.options ?? DEFAULT_OPTIONS;
    if (!origin?.grid.buses.length) return;
    const { status, ...answer } = await ask(
      origin.grid,
      origin.held ? { method: 'held', setPoints: origin.held } : APPROACHES[0],
    );
    if (origin === study.origin && status !== 'failed') atStart.value = { status, ...answer };
  }

  watch(() => study.origin, beginAnew, { immediate: true, flush: 'sync' });
  keepBusy('flows');
  keepBusy('optima');

  return { retry: () => answers.delete(shown.value.name), options, methods, shown, chosen, outage, atStart, wanted };
});
