import { expect, test } from 'vitest';
import { duration, fixed, mw, percent, rawValue, signed, wholeDuration } from '../../renderer/format.ts';

const plain = (text: string) => text.replaceAll('\u00a0', ' ');

test('a value that is missing or not finite is a dash, never a zero', () => {
  expect([mw(null), mw(undefined), percent(NaN), wholeDuration(Infinity), rawValue(null)]).toEqual(Array(5).fill('–'));
});

test('a value that rounds to zero has no sign', () => {
  expect([fixed(-0.04, 1), signed(0.04, 1), signed(-0.06, 1), signed(2)]).toEqual(['0.0', '0.0', '−0.1', '+2']);
});

test('a duration takes the units that suit it, also where it rounds up to the next', () => {
  const texts = [40, 999.7, 2500, 9960, 59_600, 200_000, 7_500_000, 273_600_000].map((ms) => plain(duration(ms)));
  expect(texts).toEqual(['40 ms', '1.0 s', '2.5 s', '10 s', '1 min', '3 min 20 s', '2 h 5 min', '3 d 4 h']);
});

test('a raw counter keeps every digit, and a float loses its binary dust', () => {
  expect([rawValue(4_294_967_295), rawValue(Math.fround(-1.06))]).toEqual(['4294967295', '−1.06']);
});
