import type { Clock } from '../clock.ts';
import type { Alarms } from './alarms/alarms.ts';
import type { Recorder } from './recorder.ts';

/** What every part of the controller works with. */
export interface Context {
  clock: Clock;
  recorder: Recorder;
  alarms: Alarms;
}
