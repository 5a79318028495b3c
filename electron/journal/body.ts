import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { SetPoint } from '../../solver/case/operating-point.ts';
import type { ConsoleEvent, EventType } from '../protocol/events.ts';
import type { BreakerState } from '../protocol/plant.ts';
import { exactJson } from './exact-json.ts';

// An event's body is its JSON without its type. What recurs cycle after cycle is stored shorter.

/** A field added to `SetPoint` goes last, by name. */
type PackedSetPoint = [string, SetPoint['control'], number, number, number, object?];

const LETTERS: Record<BreakerState, string> = { closed: 'c', open: 'o', 'in-transit': 't', unknown: 'u' };
const BREAKERS = Object.fromEntries(Object.entries(LETTERS).map(([state, letter]) => [letter, state]));

export function toBody(event: ConsoleEvent): string {
  const fields = { ...event, type: undefined };
  switch (event.type) {
    case 'snapshot': {
      const breakers = event.snapshot.breakers.map((state) => LETTERS[state]).join('');
      return exactJson({ ...fields, snapshot: { ...event.snapshot, breakers } });
    }
    case 'dispatch':
      return exactJson({ ...fields, dispatch: { ...event.dispatch, setPoints: event.dispatch.setPoints.map(pack) } });
    case 'proposal-updated':
    case 'ac-figures':
      return JSON.stringify({ deflated: deflateRawSync(exactJson(fields)).toString('base64') });
    default:
      return exactJson(fields);
  }
}

export function toEvent(type: EventType, body: string): ConsoleEvent {
  let fields = JSON.parse(body);
  if (type === 'snapshot') fields.snapshot.breakers = [...fields.snapshot.breakers].map((letter) => BREAKERS[letter]);
  if (type === 'dispatch') fields.dispatch.setPoints = fields.dispatch.setPoints.map(unpack);
  if (type === 'proposal-updated' || type === 'ac-figures')
    fields = JSON.parse(inflateRawSync(Buffer.from(fields.deflated, 'base64')).toString());
  return { type, ...fields };
}

function pack({ id, control, vPu, pDcMw, droopPu, ...added }: SetPoint): PackedSetPoint {
  const packed: PackedSetPoint = [id, control, vPu, pDcMw, droopPu];
  if (Object.keys(added).length > 0) packed.push(added);
  return packed;
}

function unpack([id, control, vPu, pDcMw, droopPu, added]: PackedSetPoint): SetPoint {
  return { id, control, vPu, pDcMw, droopPu, ...added };
}
