import type { Flow } from '../../solver/analysis/power-flow/result.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { generateLink } from '../link/commissioning/generate.ts';
import { type ByProtocol, rowFor } from '../link/drivers.ts';
import type { EndpointEntry, LinkFile } from '../link/map/schema.ts';
import { mapEndpoints } from '../link/map/signal-map.ts';
import type { Fault } from '../protocol/faults.ts';
import { Refusal } from '../protocol/refusal.ts';
import { Device, type PlantCommand } from './device.ts';
import { framesSessions } from './frames-session.ts';
import type { MeterReading } from './meter.ts';
import { modbusSession } from './modbus-session.ts';
import { Plant, type PlantOptions } from './plant.ts';
import { openPort, type Port, type PortSession } from './ports.ts';
import { unknownTarget } from './script.ts';

export interface EmulatorOptions extends PlantOptions {
  /** Default: the case's generated Modbus map on a free port. */
  link?: LinkFile;
}

/** The console reaches it through `link` alone. The rest is for a trainer, a study or a test. */
export interface Emulator {
  /** With the addresses that it really serves. */
  readonly link: LinkFile;
  /** Throws a `Refusal` for an element that the case does not have. */
  inject(fault: Fault): void;
  /** Its one listener is told of each fault that the script starts or ends, first of those that are past. */
  onScripted(listener: (fault: Fault) => void): void;
  /** Lets the scripted faults that are due strike, and gives the time of the next; Infinity after the last. */
  nextScriptedMs(): number;
  truth(): Flow;
  /** The grid as it really is now: its resistances, losses, loads and topology. */
  asBuilt(): DcLayer;
  /** Its extremes start anew when the first dispatch takes effect. */
  meter(): MeterReading;
  resetExtremes(): void;
  /** Told of each command as an endpoint takes it. */
  onCommand(listener: (command: PlantCommand) => void): void;
  /** Wall time since the console's heartbeat last changed on any endpoint; Infinity before the first. */
  heartbeatAgeMs(): number;
  close(): Promise<void>;
}

const REDIAL_MS = 100;
const LOCKSTEP_REDIAL_MS = 2;

/** The plant's side of each of the link's drivers: a session for each socket, in the driver's order. */
const SESSIONS: ByProtocol<(device: Device, lockstep: boolean) => PortSession[]> = {
  modbus: (entry) => (device) => [modbusSession(device, entry)],
  frames: (entry) => (device, lockstep) => framesSessions(device, entry, lockstep),
};

/** Throws an InputError where a port cannot be had. */
export async function startEmulator(options: EmulatorOptions): Promise<Emulator> {
  const {
    grid,
    clock,
    link = { ...generateLink(grid, 'modbus', 0, { shedding: true, fullReadBack: true }), name: 'Built-in emulator' },
  } = options;
  const plant = new Plant(options);
  const listeners: ((command: PlantCommand) => void)[] = [];
  let awaitsFirstDispatch = true;

  const devices = mapEndpoints(link, grid).map((map) => new Device(map, grid, plant, announce));
  function announce(command: PlantCommand): void {
    if (awaitsFirstDispatch && command.kind === 'set-points' && devices.every(({ dispatched }) => dispatched)) {
      awaitsFirstDispatch = false;
      plant.resetExtremes();
    }
    for (const listener of listeners) listener(command);
  }

  const ports: Port[] = [];
  async function serve(device: Device): Promise<EndpointEntry> {
    const { entry, driver } = device.map;
    const sessions = rowFor(SESSIONS, entry)(device, clock.lockstep);
    const first = ports.length;
    for (const [position, socket] of driver.sockets.entries()) {
      ports.push(await openPort(socket, entry.id, clock.lockstep ? LOCKSTEP_REDIAL_MS : REDIAL_MS, sessions[position]));
    }
    return driver.withSockets(ports.slice(first).map((port) => port.entry));
  }
  async function close(): Promise<void> {
    await Promise.all(ports.splice(0).map((port) => port.close()));
  }

  const endpoints: EndpointEntry[] = [];
  try {
    for (const device of devices) endpoints.push(await serve(device));
  } catch (error) {
    await close();
    throw error;
  }

  return {
    link: { ...link, endpoints },
    inject(fault) {
      const unknown = unknownTarget(fault, grid);
      if (unknown) throw new Refusal(`The fault was not injected: ${unknown}${unknown.endsWith('?') ? '' : '.'}`);
      plant.inject(fault);
    },
    onScripted: (listener) => plant.onScripted(listener),
    nextScriptedMs: () => plant.nextScriptedMs(),
    truth: () => plant.now().flow,
    asBuilt: () => plant.now().grid,
    meter: () => plant.meter(),
    resetExtremes: () => plant.resetExtremes(),
    onCommand: (listener) => void listeners.push(listener),
    heartbeatAgeMs: () => performance.now() - Math.max(...devices.map(({ beatAtMs }) => beatAtMs ?? -Infinity)),
    close,
  };
}
