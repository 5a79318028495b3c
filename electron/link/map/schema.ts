import { z } from 'zod';
import { idSchema } from '../../../solver/case/formats/validate.ts';
import { didYouMean, quote } from '../../../solver/case/wording.ts';
import { TYPE_NAMES } from './codec.ts';
import { KIND_NAMES } from './kinds.ts';

export const LOOPBACK = '127.0.0.1';
export const MOST_FRAME_BYTES = 65_536;
export const MOST_REGISTERS = 125;
export const TABLES = ['input', 'holding', 'discrete', 'coil'] as const;
export type Table = (typeof TABLES)[number];

function unknownKind(kind: string): string {
  return `there is no kind ${quote(kind)}${didYouMean(kind, KIND_NAMES) || `; the kinds are ${KIND_NAMES.join(', ')}`}`;
}

const signalFields = {
  kind: z
    .enum(KIND_NAMES, { error: ({ input }) => (typeof input === 'string' ? unknownKind(input) : undefined) })
    .describe('What the signal carries. The kind decides which way it travels.'),
  element: idSchema.optional().describe('The id of its bus, converter, load, generator or line.'),
  type: z.enum(TYPE_NAMES).optional().describe('Default float32; bool in the coil and discrete tables.'),
  unit: z.enum(['pu', 'kV', 'V', 'MW', 'kW', 'W']).optional().describe('Default pu for a voltage, MW for a power.'),
  scale: z.number().positive().optional().describe('Value in its unit = raw number × scale × sign. Default 1.'),
  sign: z.literal([1, -1]).optional().describe('-1 reverses a power or a voltage, and inverts a contact.'),
  min: z.number().optional().describe('The least believable measurement, in its unit.'),
  max: z.number().optional().describe('The greatest believable measurement, in its unit.'),
  accuracyPercent: z
    .number()
    .min(0.001)
    .max(20)
    .optional()
    .describe("The meter's class. Default 0.2 for a voltage, 0.5 for a power."),
  fullScale: z
    .number()
    .positive()
    .optional()
    .describe("The meter's range, in its unit. Default: its element's rating."),
  value: z.number().optional().describe('The constant that a signature or a map version must have.'),
};

const host = z.string().trim().min(1).max(253).optional();
const port = z.int().min(1).max(65_535);
const frameBytes = z.int().min(1).max(MOST_FRAME_BYTES).optional();
const signalsOf = <Signal extends z.ZodType>(signal: Signal): z.ZodArray<Signal> => z.array(signal).min(1).max(100_000);

const endpointFields = {
  id: idSchema.describe('The name that the screen and the journal use for it.'),
  timeoutMs: z.int().min(10).max(30_000).optional().describe('How long any one wait may last. Default 1000.'),
  skewS: z.number().min(0).max(30).optional().describe('How old its measurements may be when read. Default 1.'),
};

const modbusEndpoint = z.strictObject({
  ...endpointFields,
  protocol: z.literal('modbus'),
  host: host.describe('The Modbus TCP server. Default 127.0.0.1.'),
  port,
  unitId: z.int().min(0).max(255).optional().describe("The server's slave id. Default 1."),
  wordOrder: z.enum(['high-first', 'low-first']).optional().describe('Of values wider than a register.'),
  maxRegistersPerRequest: z
    .int()
    .min(1)
    .max(MOST_REGISTERS)
    .optional()
    .describe(
      'The most registers, or bits, that the server takes in one read or write. Default: all that Modbus allows.',
    ),
  signals: signalsOf(
    z.strictObject({
      ...signalFields,
      table: z.enum(TABLES).describe('Input registers, holding registers, discrete inputs or coils.'),
      address: z.int().min(0).max(65_535).describe('The first register or the bit, counted from 0 as on the wire.'),
    }),
  ),
});

const socket = z.strictObject({
  role: z.enum(['dial', 'listen']).describe('What the console does; the plant does the other.'),
  host: host.describe('To dial, the plant; to listen, the address of this computer. Default 127.0.0.1.'),
  port,
  peer: host.describe('The one IP address that a listening socket accepts. Default 127.0.0.1.'),
});

const framesEndpoint = z.strictObject({
  ...endpointFields,
  protocol: z.literal('frames'),
  byteOrder: z.enum(['big', 'little']),
  socket: socket.describe("Carries the plant's frames, and the console's unless there is a commandSocket."),
  commandSocket: socket.optional().describe("Carries the console's frames, where the plant has one socket each way."),
  receiveBytes: frameBytes.describe("The length of the plant's frame. Default: to the end of its last signal."),
  sendBytes: frameBytes.describe("The length of the console's frame. Default: to the end of its last signal."),
  periodMs: z.number().min(1).max(10_000).optional().describe('How often the emulator sends a frame. Default 10.'),
  signals: signalsOf(
    z.strictObject({
      ...signalFields,
      offset: z.int().min(0).max(MOST_FRAME_BYTES).describe('Bytes from the start of its frame.'),
    }),
  ),
});

export const linkFileSchema = z.strictObject({
  format: z.literal(1),
  name: z.string().min(1).max(200).describe('The name of the plant on the screen and in the journal.'),
  note: z.string().max(2000).optional(),
  endpoints: z
    .array(z.discriminatedUnion('protocol', [modbusEndpoint, framesEndpoint]))
    .min(1)
    .max(64),
});

export type LinkFile = z.output<typeof linkFileSchema>;
export type ModbusEndpoint = z.output<typeof modbusEndpoint>;
export type FramesEndpoint = z.output<typeof framesEndpoint>;
export type EndpointEntry = ModbusEndpoint | FramesEndpoint;
export type SignalEntry = EndpointEntry['signals'][number];
export type SocketEntry = z.output<typeof socket>;

export function addressOf({ host = LOOPBACK, port }: Pick<SocketEntry, 'host' | 'port'>): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

export function isLoopback(host = LOOPBACK): boolean {
  return host === 'localhost' || host === '::1' || /^127(\.\d{1,3}){3}$/.test(host);
}
