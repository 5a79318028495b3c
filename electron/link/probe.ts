import { setTimeout as delay } from 'node:timers/promises';
import { DEFAULT_SKEW_S } from '../../solver/analysis/estimation/meters.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { nameSome } from '../../solver/case/wording.ts';
import type { EndpointStatus } from '../protocol/plant.ts';
import { connectLink } from './connect.ts';
import { type Fit, fitOf } from './fit.ts';
import type { EndpointEntry, LinkFile } from './map/schema.ts';
import { type EndpointMap, mapEndpoints } from './map/signal-map.ts';
import { findRequestLimit } from './request-limit.ts';
import { NOT_DIALLED } from './wire/channel.ts';

/** A box that dials in tries again only now and then, or when its model is started. */
export const DIAL_IN_WAIT_S = 30;
const LOOK_MS = 100;

export interface ProbeOptions {
  /** How long to wait for a plant that dials in. */
  waitS?: number;
  /** Called if there is such a wait. */
  onWait?(): void;
}

export interface ProbeFinding {
  endpointId: string;
  ok: boolean;
  finding: string;
}

/** Reads each endpoint once and writes nothing. */
export async function probeLink(link: LinkFile, grid: DcLayer, options?: ProbeOptions): Promise<ProbeFinding[]> {
  return findingsOf(link, (await sampleLink(link, grid, options)).statuses);
}

interface Sample {
  statuses: (EndpointStatus & { suggestedMaxRegistersPerRequest?: number })[];
  fit?: Fit;
}

/** The endpoints after one read and, where all of them are up, how well a second fits the case. */
export async function sampleLink(link: LinkFile, grid: DcLayer, options: ProbeOptions = {}): Promise<Sample> {
  const { statuses, fit } = await readOnce(link, grid, options);
  // Only after that connection has ended, since a small server takes one at a time.
  const checked = mapEndpoints(link, grid).map((map, index) => withRequestLimit(statuses[index], map));
  return { statuses: await Promise.all(checked), fit };
}

async function withRequestLimit(status: EndpointStatus, map: EndpointMap): Promise<Sample['statuses'][number]> {
  const limit = await findRequestLimit(map);
  if (limit === undefined) return status;
  return {
    ...status,
    state: 'down',
    detail: `The server takes only short requests: set maxRegistersPerRequest to ${limit} for this endpoint.`,
    values: status.values.map((value) => (value.quality === 'wrong-map' ? { ...value, quality: 'no-link' } : value)),
    suggestedMaxRegistersPerRequest: limit,
  };
}

async function readOnce(
  link: LinkFile,
  grid: DcLayer,
  { waitS = DIAL_IN_WAIT_S, onWait }: ProbeOptions,
): Promise<Sample> {
  const endMs = performance.now() + waitS * 1000;
  const plant = await connectLink(link, grid);
  const isAwaited = (): boolean =>
    performance.now() < endMs && plant.status().some(({ detail }) => detail?.startsWith(NOT_DIALLED));
  try {
    if (isAwaited()) onWait?.();
    while (isAwaited()) {
      await delay(LOOK_MS);
      await plant.read();
    }
    const statuses = plant.status();
    const isUp = statuses.every(({ state }) => state === 'up');
    return { statuses, fit: isUp ? fitOf(grid, await plant.read(), plant.meters) : undefined };
  } finally {
    await plant.close();
  }
}

export function findingsOf(link: LinkFile, statuses: readonly EndpointStatus[]): ProbeFinding[] {
  return statuses.map(({ id: endpointId, state, detail, values, roundTripMs }, index) => {
    if (state !== 'up') return { endpointId, ok: false, finding: detail ?? state };
    const bad = values.filter(({ quality }) => quality !== 'good');
    if (bad.length === 0) {
      const summary = values.length > 0 ? `All ${values.length} values are believable.` : 'It is connected.';
      return { endpointId, ok: true, finding: [summary, ...blindSpots(link.endpoints[index], roundTripMs)].join(' ') };
    }
    const named = bad.map(({ signal, place, raw }) => `${signal} (${place} reads ${raw ?? 'no number'})`);
    return {
      endpointId,
      ok: false,
      finding: `Not believable: ${nameSome(named)}. Check each one's place, type, unit and scale.`,
    };
  });
}

function blindSpots({ signals, protocol, skewS = DEFAULT_SKEW_S }: EndpointEntry, roundTripMs = 0): string[] {
  const has = (wanted: string): boolean => signals.some(({ kind }) => kind === wanted);
  return [
    has('signature') ? '' : 'With no signature, a wrong map or byte order can go unseen.',
    has('counter') ? '' : 'With no counter, a stopped simulation can go unseen.',
    has('set-point-commit') && !has('set-point-echo') ? 'With no set-point-echo, a lost commit can go unseen.' : '',
    has('breaker-commit') && !has('breaker-echo')
      ? 'With no breaker-echo, a lost commit shows only as a breaker that does not move.'
      : '',
    protocol === 'modbus' && skewS > 0 && roundTripMs > 1000 * skewS
      ? `The requests of one reading took ${Math.round(roundTripMs)} ms, which is more than skewS: raise that.`
      : '',
  ].filter(Boolean);
}
