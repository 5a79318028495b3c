import { InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import { type Settings, settingsSchema } from '../protocol/settings.ts';

export interface SetFlag {
  set?: Partial<Settings>;
}

const NAMES = Object.keys(settingsSchema.shape) as (keyof Settings)[];
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function setOption(): Option {
  const description = 'a setting for this session only, such as cycleS=2; may be repeated';
  return new Option('--set <name=value>', description).argParser(withSetting);
}

function withSetting(text: string, earlier: Partial<Settings> = {}): Partial<Settings> {
  const [, typedName, typed] = /^\s*([^=]*?)\s*=\s*(.*?)\s*$/s.exec(text) ?? [];
  if (!typedName) throw new InvalidArgumentError('It must be NAME=VALUE, such as cycleS=2.');
  const name = NAMES.find((each) => each.toLowerCase() === typedName.toLowerCase());
  if (!name) throw new InvalidArgumentError(`There is no setting ${typedName}. The settings are ${NAMES.join(', ')}.`);
  const { success, data } = settingsSchema.shape[name].safeParse(DECIMAL.test(typed) ? Number(typed) : typed);
  if (!success) throw new InvalidArgumentError(`${name} must be ${allowedFor(name)}.`);
  return { ...earlier, [name]: data };
}

function allowedFor(name: keyof Settings): string {
  const { enum: choices, type, minimum, maximum, unit } = z.toJSONSchema(settingsSchema.shape[name]);
  if (choices) return `one of ${choices.join(', ')}`;
  return `a ${type === 'integer' ? 'whole ' : ''}number from ${minimum} to ${maximum} (${String(unit)})`;
}
