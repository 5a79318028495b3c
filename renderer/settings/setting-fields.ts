import { z } from 'zod';
import { type Settings, settingsSchema } from '../../electron/protocol/settings.ts';
import { type Choice, MARGIN_CHOICES, METHOD_CHOICES, SECURITY_CHOICES } from '../captions.ts';

export interface SettingField {
  key: keyof Settings;
  title: string;
  group: string;
  unit?: string;
  /** A setting has either a range or choices. */
  range?: { least: number; most: number; whole: boolean };
  choices?: Record<string, Choice>;
}

const CHOICES: Partial<Record<keyof Settings, Record<string, Choice>>> = {
  method: METHOD_CHOICES,
  margin: MARGIN_CHOICES,
  security: SECURITY_CHOICES,
};

/** Read from the schema that the main process checks against, so that a new setting appears by itself. */
export const SETTING_FIELDS: SettingField[] = (Object.keys(settingsSchema.shape) as (keyof Settings)[]).map((key) => {
  const { title, group, unit, type, minimum, maximum } = z.toJSONSchema(settingsSchema.shape[key]);
  const range =
    minimum === undefined || maximum === undefined
      ? undefined
      : { least: minimum, most: maximum, whole: type === 'integer' };
  return {
    key,
    title: title ?? key,
    group: String(group),
    unit: unit as string | undefined,
    range,
    choices: CHOICES[key],
  };
});

export function rangeText({ least, most, whole }: NonNullable<SettingField['range']>): string {
  return `${whole ? 'a whole number' : 'a number'} from ${least} to ${most}`;
}

export function isValid(key: keyof Settings, value: unknown): boolean {
  return settingsSchema.shape[key].safeParse(value).success;
}
