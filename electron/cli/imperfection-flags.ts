import { type Command, InvalidArgumentError, Option } from 'commander';
import { METER_LISTS } from '../../solver/analysis/estimation/meters.ts';
import type { TimedFault } from '../emulator/script.ts';
import type { Fault } from '../protocol/faults.ts';
import { type Imperfection, IMPERFECTION_NAMES, IMPERFECTIONS, type Imperfections } from '../protocol/imperfections.ts';
import { METER_KINDS } from '../protocol/signals.ts';
import { numberWhere } from './arguments.ts';

export type ImperfectionFlags = Partial<Imperfections> & { fault?: TimedFault[] };

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The flags that make the emulator differ from its case, for every command that can start one. */
export function withImperfectionFlags(command: Command): Command {
  const heading = 'Imperfections of the emulator:';
  for (const name of IMPERFECTION_NAMES) {
    const { meaning, unit, least, most } = IMPERFECTIONS[name];
    const size = numberWhere((value) => value >= least && value <= most, `a number from ${least} to ${most}`);
    command.addOption(new Option(`${flagOf(name)} <${unit || 'n'}>`, meaning).argParser(size).helpGroup(heading));
  }
  const fault = new Option('--fault <KIND:ID:HOW:AT_S>', 'a meter reads nan, stuck or zero from then on; repeatable');
  return command.addOption(
    fault.argParser((text, earlier: TimedFault[] = []) => [...earlier, meterFault(text)]).helpGroup(heading),
  );
}

/** The first of these flags that was given. */
export function imperfectionFlagIn(flags: ImperfectionFlags): string | undefined {
  const given = [...IMPERFECTION_NAMES, 'fault' as const].find((name) => flags[name] !== undefined);
  return given && flagOf(given);
}

export function imperfectionsOf(flags: ImperfectionFlags): Partial<Imperfections> {
  const given = IMPERFECTION_NAMES.filter((name) => flags[name] !== undefined);
  return Object.fromEntries(given.map((name): [Imperfection, number | undefined] => [name, flags[name]]));
}

export function meterFault(text: string): TimedFault {
  const [, kind, elementId, how, time] = /^([^:]+):(.+):(nan|stuck|zero):(\d+\.?\d*)$/.exec(text) ?? [];
  const list = METER_LISTS.find((each) => METER_KINDS[each] === kind);
  if (!list) {
    const kinds = Object.values(METER_KINDS).join(', ');
    throw new InvalidArgumentError(
      `It must be like line-flow:A1-B4:stuck:30, with one of ${kinds}, and nan, stuck or zero.`,
    );
  }
  const meter = { list, elementId, active: true };
  const fault: Fault =
    how === 'stuck'
      ? { kind: 'frozen-measurement', ...meter }
      : { kind: 'dead-measurement', reads: how === 'nan' ? 'nan' : 'zero', ...meter };
  return { atS: Number(time), fault };
}
