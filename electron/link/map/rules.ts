import { isIP } from 'node:net';
import type { DcLayer } from '../../../solver/case/forms.ts';
import { didYouMean, quote } from '../../../solver/case/wording.ts';
import { driverOf } from '../drivers.ts';
import { widestValue } from '../wire/modbus-blocks.ts';
import { coverageGaps } from './coverage.ts';
import { COMMANDS, type ElementList, type Kind, KINDS, READ_BACKS } from './kinds.ts';
import { addressOf, isLoopback, type LinkFile, type SocketEntry } from './schema.ts';
import { type EndpointMap, mapEndpoints } from './signal-map.ts';
import { entryProblem, resolutionProblem } from './signal-rules.ts';
import { endOf, placeOf, type Signal } from './signal.ts';

export interface MapError {
  path: (string | number)[];
  message: string;
}

/** What a schema cannot see. Take only the first: each check relies on those before it. */
export function* linkProblems(link: LinkFile, grid: DcLayer): Generator<MapError> {
  yield* endpointProblems(link);
  yield* entryProblems(link, grid);
  const maps = mapEndpoints(link, grid);
  for (const [endpoint, map] of maps.entries()) {
    const widest = widestValue(map.signals);
    if (map.entry.protocol === 'modbus' && (map.entry.maxRegistersPerRequest ?? Infinity) < widest) {
      const message = `must be at least ${widest}: a value of that many registers cannot be split between requests`;
      yield { path: ['endpoints', endpoint, 'maxRegistersPerRequest'], message };
    }
    for (const problems of [layoutProblems(map), companionProblems(map, grid)]) {
      for (const [signal, message] of problems) {
        yield { path: ['endpoints', endpoint, 'signals', map.signals.indexOf(signal)], message };
      }
    }
  }
  for (const message of coverageGaps(maps, grid)) yield { path: ['endpoints'], message };
}

function* endpointProblems({ endpoints }: LinkFile): Generator<MapError> {
  const listening = new Set<string>();
  for (const [index, endpoint] of endpoints.entries()) {
    if (endpoints.findIndex(({ id }) => id === endpoint.id) < index) {
      yield { path: ['endpoints', index, 'id'], message: 'another endpoint has this id' };
    }
    const { sockets, socketFields } = driverOf(endpoint);
    for (const [position, socket] of sockets.entries()) {
      const taken = socket.role === 'listen' && listening.has(addressOf(socket));
      const message = taken ? `another socket listens on ${addressOf(socket)}` : socketProblem(socket);
      if (message) yield { path: ['endpoints', index, socketFields[position]], message };
      if (socket.role === 'listen') listening.add(addressOf(socket));
    }
  }
}

function socketProblem({ role, host, peer }: SocketEntry): string | undefined {
  if (host !== undefined && !isIP(host) && !/^[\w.-]+$/.test(host)) {
    return `the host ${quote(host)} must be an IP address or a host name, with no port or prefix`;
  }
  if (role === 'dial') return peer === undefined ? undefined : 'only a listening socket has a peer';
  if (peer !== undefined && !isIP(peer)) return `the peer ${quote(peer)} must be an IP address`;
  if (peer === undefined && !isLoopback(host)) return 'listens beyond loopback, so it needs the IP address of its peer';
  if (isLoopback(host) && !isLoopback(peer)) {
    return `the peer ${peer} cannot reach a socket on loopback: set host to this computer's address on the rig's network`;
  }
  return undefined;
}

const ELEMENT_NOUNS: Record<ElementList, string> = {
  buses: 'bus',
  converters: 'converter',
  loads: 'load',
  generators: 'generator',
  lines: 'line',
};

function* entryProblems(link: LinkFile, grid: DcLayer): Generator<MapError> {
  const ids = new Map(
    Object.keys(ELEMENT_NOUNS).map((list) => [list, new Set(grid[list as ElementList].map(({ id }) => id))]),
  );
  const mapped = new Set<string>();
  for (const [endpoint, { signals }] of link.endpoints.entries()) {
    for (const [position, entry] of signals.entries()) {
      const at = (field: string, message: string): MapError => ({
        path: ['endpoints', endpoint, 'signals', position, field],
        message,
      });
      const { kind, element } = entry;
      const { list } = KINDS[kind];
      const known = ids.get(list ?? '');
      if (!list || !known) {
        if (element !== undefined) yield at('element', `${kind} belongs to the endpoint and has no element`);
      } else if (element === undefined) {
        yield at('element', `is missing: ${kind} needs the id of a ${ELEMENT_NOUNS[list]}`);
      } else if (!known.has(element)) {
        yield at('element', `the case has no ${ELEMENT_NOUNS[list]} ${quote(element)}${didYouMean(element, known)}`);
      }
      const key = `${kind} ${element ?? endpoint}`;
      if (mapped.has(key)) yield at('kind', `${element === undefined ? kind : key} is mapped twice`);
      mapped.add(key);
      const problem = entryProblem(entry);
      if (problem) yield at(...problem);
    }
  }
}

function* layoutProblems({ driver, signals }: EndpointMap): Generator<[Signal, string]> {
  for (const area of new Set(signals.map((signal) => signal.area))) {
    const room = driver.roomIn(area, signals);
    const inOrder = signals.filter((signal) => signal.area === area).sort((one, other) => one.offset - other.offset);
    for (const [position, signal] of inOrder.entries()) {
      const before = inOrder[position - 1];
      if (before && endOf(before) > signal.offset) {
        yield [signal, `${signal.name} at ${placeOf(signal)} overlaps ${before.name} at ${placeOf(before)}`];
      }
      if (endOf(signal) > room.bytes) {
        yield [signal, `${signal.name} at ${placeOf(signal)} runs past the end of ${room.name}`];
      }
    }
  }
}

/** The signals that must be on the same endpoint, and for the same element where they have one. */
function companionsOf(kind: Kind): Kind[] {
  const command = Object.values(COMMANDS).find(({ staged, echo }) => staged.includes(kind) || echo === kind);
  const readBack = READ_BACKS.find(({ applied }) => applied === kind);
  if (readBack) return [readBack.sent];
  if (!command) return [];
  // Each step of shedding starts from what the plant says is off.
  if (kind === 'set-shed') return [command.commit, 'applied-shed'];
  return kind === command.echo ? [command.commit] : [...command.staged.slice(0, 2), command.commit];
}

function* companionProblems(map: EndpointMap, grid: DcLayer): Generator<[Signal, string]> {
  for (const signal of map.signals) {
    const missing = companionsOf(signal.kind).find((kind) => !map.find(kind, KINDS[kind].list ? signal.index : 0));
    if (missing) yield [signal, `${signal.name} needs ${missing} on the same endpoint`];
    const problem = resolutionProblem(signal, grid);
    if (problem) yield [signal, problem];
  }
}
