import { listSome } from '../../solver/formats/wording.ts';
import type { GridCase } from '../../solver/grid/case.ts';
import type { EndpointStatus } from '../protocol/plant.ts';
import { connectLink } from './connect.ts';
import { type Fit, fitOf } from './fit.ts';
import type { EndpointEntry, LinkFile } from './map/schema.ts';

export interface Finding {
  endpointId: string;
  ok: boolean;
  finding: string;
}

/** Reads each endpoint once and writes nothing. */
export async function probeLink(link: LinkFile, grid: GridCase): Promise<Finding[]> {
  return findingsOf(link, (await sampleLink(link, grid)).statuses);
}

/** The endpoints after one read and, where all of them are up, how well a second fits the case. */
export async function sampleLink(link: LinkFile, grid: GridCase): Promise<{ statuses: EndpointStatus[]; fit?: Fit }> {
  const plant = await connectLink(link, grid);
  try {
    const statuses = plant.status();
    const isUp = statuses.every(({ state }) => state === 'up');
    return { statuses, fit: isUp ? fitOf(grid, await plant.read(), plant.meters) : undefined };
  } finally {
    await plant.close();
  }
}

export function findingsOf(link: LinkFile, statuses: readonly EndpointStatus[]): Finding[] {
  return statuses.map(({ id: endpointId, state, detail, values }, index) => {
    if (state !== 'up') return { endpointId, ok: false, finding: detail ?? state };
    const bad = values.filter(({ quality }) => quality !== 'good');
    if (bad.length === 0) {
      const summary = values.length > 0 ? `All ${values.length} values are believable.` : 'It is connected.';
      return { endpointId, ok: true, finding: [summary, ...blindSpots(link.endpoints[index])].join(' ') };
    }
    const named = bad.map(({ signal, place, raw }) => `${signal} (${place} reads ${raw ?? 'no number'})`);
    return {
      endpointId,
      ok: false,
      finding: `Not believable: ${listSome(named, 4)}. Check each one's place, type, unit and scale.`,
    };
  });
}

function blindSpots({ signals }: EndpointEntry): string[] {
  const has = (wanted: string): boolean => signals.some(({ kind }) => kind === wanted);
  return [
    has('signature') ? '' : 'With no signature, a wrong map or byte order can go unseen.',
    has('counter') ? '' : 'With no counter, a stopped simulation can go unseen.',
    has('set-point-commit') && !has('set-point-echo') ? 'With no set-point-echo, a lost commit can go unseen.' : '',
    has('breaker-commit') && !has('breaker-echo')
      ? 'With no breaker-echo, a lost commit shows only as a breaker that does not move.'
      : '',
  ].filter(Boolean);
}
