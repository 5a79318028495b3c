import { expect, it } from 'vitest';
import { emptyGraph, join, LdlPattern } from '../../../solver/numerics/ldl-pattern.ts';
import { Ldl } from '../../../solver/numerics/ldl.ts';
import { seededRandom } from '../../../solver/numerics/random.ts';

function randomEdges(size: number, count: number, random: () => number) {
  return Array.from({ length: count }, () => [0, 1].map(() => Math.floor(size * random())));
}

it('solves seeded sparse systems, whose patterns repeat entries and leave nodes alone', () => {
  const random = seededRandom(5);
  for (let size = 1; size < 60; size += 3) {
    const edges = randomEdges(size, Math.floor(3 * size * random()), random).filter(([one, other]) => one !== other);
    const graph = emptyGraph(size);
    for (const [one, other] of edges) join(graph, one, other);
    const ldl = new Ldl(graph);
    const wanted = Array.from({ length: size }, () => random() - 0.5);
    const vector = Float64Array.from(wanted);
    wanted.forEach((_, node) => (ldl.values[ldl.slotOf(node, node)] = 1));
    for (const [one, other] of edges) {
      const weight = 10 * random();
      ldl.values[ldl.slotOf(one, one)] += weight;
      ldl.values[ldl.slotOf(other, other)] += weight;
      ldl.values[ldl.slotOf(one, other)] -= weight;
      vector[one] += weight * (wanted[one] - wanted[other]);
      vector[other] += weight * (wanted[other] - wanted[one]);
    }
    expect(ldl.factorise()).toBe(true);
    ldl.solveInPlace(vector);
    expect([...vector]).toEqual(wanted.map((value) => expect.closeTo(value, 10)));
  }
});

it('eliminates a negative pivot only after all its positive neighbours', () => {
  const edges = randomEdges(30, 70, seededRandom(2)).map(([one, other]) => [one, 30 + (other % 12)]);
  const graph = emptyGraph(42);
  for (const [one, other] of edges) join(graph, one, other);
  const { rank, sign } = new LdlPattern(graph, 30);
  expect(edges.filter(([positive, negative]) => rank[positive] > rank[negative])).toEqual([]);
  expect([...rank].map((place) => sign[place])).toEqual([...Array(30).fill(1), ...Array(12).fill(-1)]);
});

it('refuses an entry that is not in the pattern', () => {
  expect(() => new Ldl(emptyGraph(2)).slotOf(0, 1)).toThrow('no entry');
});
