import { InvalidArgumentError, Option } from 'commander';
import { SECURITIES } from '../../solver/case/case.ts';

export function numberWhere(accepts: (value: number) => boolean, wanted: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return value;
  };
}

export const positiveNumber = numberWhere((value) => value > 0, 'a number above 0');
export const fraction = numberWhere((value) => value >= 0 && value <= 1, 'a number from 0 to 1');
export const wholeNumber = numberWhere((value) => Number.isInteger(value) && value >= 0, 'a whole number, 0 or more');

export function securityOption(): Option {
  return new Option('--security <level>', "the security criterion (default: the case's, else none)").choices(
    SECURITIES,
  );
}
