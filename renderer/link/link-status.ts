import { useIntervalFn } from '@vueuse/core';
import { computed, shallowRef, type Ref } from 'vue';
import type { EndpointStatus } from '../../electron/protocol/plant.ts';
import type { EndpointSummary } from '../../electron/protocol/records.ts';
import { useLiveStore } from '../stores/live.ts';
import { useScreenStore } from '../stores/screen.ts';

export type EndpointRow = EndpointSummary & Partial<EndpointStatus>;

const POLL_MS = 1000;

/** The endpoints on show. Ages, round trips and raw values are not logged, so a replay has their states alone. */
export function useLinkStatus(): Ref<EndpointRow[]> {
  const live = useLiveStore();
  const screen = useScreenStore();
  const polled = shallowRef<EndpointStatus[]>();

  async function poll(): Promise<void> {
    const reply = await live.request('link-status', {});
    polled.value = reply.ok ? reply.value : undefined;
  }

  useIntervalFn(poll, POLL_MS, { immediateCallback: true });

  return computed(() => (screen.replaying ? undefined : polled.value) ?? screen.state?.endpoints ?? []);
}
