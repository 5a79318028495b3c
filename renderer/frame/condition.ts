import { type ConsoleState, isSwitching } from '../../electron/protocol/state.ts';
import { capitalised, counted } from '../../solver/case/wording.ts';
import { hasReturned } from '../alarms/alarm-order.ts';
import { QUALITY_NAMES } from '../captions.ts';
import { abnormalitiesOf } from './abnormalities.ts';

/** The state of things in one line, and where to go about it. */
export interface GridCondition {
  tone: 'normal' | 'waiting' | 'active' | 'medium' | 'high';
  title: string;
  text: string;
  /** Its text needs the whole line. */
  long?: boolean;
  next?: 'link' | 'limits' | 'alarms' | 'outages' | 'restore' | 'mode' | 'open-case';
}

const DROOP_HOLDS = 'Nothing is sent, and the converters keep their droop lines.';

/** The most severe thing that holds. */
export function conditionOf(state: ConsoleState, stale: boolean): GridCondition {
  const own = consoleCondition(state, stale);
  const [mostSevere, ...others] = state.ended ? [] : abnormalitiesOf(state);
  if (!mostSevere) return own;
  if (stale) return { ...own, text: `When last seen: ${mostSevere.title}. ${own.text}` };
  const isNotable = own.tone === 'medium' || own.tone === 'active' || state.mode === 'monitor';
  // An emergency tells of the shedding that answers it.
  const untold = others.filter(({ text }) => !mostSevere.text.includes(text));
  const also = [...untold, ...(isNotable ? [own] : [])].map(({ title }) => title);
  const { tone, title, text, next } = mostSevere;
  return { tone, title, text: also.length > 0 ? `${text} Also: ${also.join('; ')}.` : text, next };
}

/** What the console itself is doing. */
function consoleCondition(state: ConsoleState, stale: boolean): GridCondition {
  const { ended, reading, held, dispatch, mode } = state;
  if (ended) return { tone: 'waiting', title: 'Session ended', text: sentence(ended), next: 'open-case' };
  if (!reading)
    return {
      tone: 'waiting',
      title: 'Connecting',
      text: `Waiting for the first reading from ${state.plant.name}.`,
      next: 'link',
    };
  if (stale) {
    const title = state.goodReading ? 'Stale data' : 'No good data yet';
    return { tone: 'high', title, text: `${DROOP_HOLDS} ${dataProblem(state)}`, next: 'link' };
  }
  if (isSwitching(state))
    return { tone: 'active', title: 'Switching', text: 'The ordinary dispatch pauses until the sequence ends.' };
  const optimising = state.settings.method !== 'local-droop';
  if (optimising && held)
    return { tone: 'medium', title: 'Dispatch held', text: `${sentence(held)} ${DROOP_HOLDS}`, next: 'alarms' };
  const active = state.alarms.filter((alarm) => !hasReturned(alarm)).length;
  const alarms = active > 0 ? `${counted(active, 'alarm is', 'alarms are')} active.` : 'No alarm is active.';
  if (mode === 'monitor')
    return { tone: 'waiting', title: 'Monitoring', text: `Nothing is sent to the plant. ${alarms}`, next: 'mode' };
  if (!optimising) return { tone: 'waiting', title: 'Local droop', text: `No set-points are sent. ${alarms}` };
  if (!dispatch) return { tone: 'waiting', title: 'Starting', text: `Calculating the first dispatch. ${alarms}` };
  if (dispatch.notes)
    return { tone: 'waiting', title: 'Idle', text: `${dispatch.notes.join(' ')} ${alarms}`, long: true };
  return { tone: active > 0 ? 'waiting' : 'normal', title: 'Dispatching', text: alarms };
}

function dataProblem({ endpoints, reading }: ConsoleState): string {
  const endpoint = endpoints.find(({ state }) => state !== 'up');
  if (endpoint?.detail) return sentence(endpoint.detail);
  const fault = reading?.snapshot.faults[0];
  return fault ? `${fault.source}: ${QUALITY_NAMES[fault.quality].toLowerCase()}.` : '';
}

function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${capitalised(text)}.`;
}
