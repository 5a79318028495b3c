// The random test of the control loop over a range of seeds: `node bench/recovery.ts FIRST LAST`.
import { exercise, type Outcome, shareOneSolver } from '../test/support/recovery/exercise.ts';

const [first = 1, last = first] = process.argv.slice(2).map(Number);
const unshare = shareOneSolver();
const totals: Record<string, number> = { seeds: 0, failed: 0 };
const add = (name: string, count = 1): number => (totals[name] = (totals[name] ?? 0) + count);

for (let seed = first; seed <= last; seed++) {
  const startMs = performance.now();
  const { traits, findings, story, counts }: Outcome = await exercise(seed);
  const seconds = ((performance.now() - startMs) / 1000).toFixed(1);
  console.log(`Seed ${seed} (${traits.join(', ')}) took ${seconds} s: ${findings[0] ?? 'passed'}`);
  if (first === last) console.log([...story, ...findings].join('\n'));
  add('seeds');
  if (findings.length > 0) add('failed');
  for (const trait of traits) add(trait);
  for (const [name, count] of Object.entries(counts)) add(name, count);
}
await unshare();
console.log(totals);
process.exitCode = totals.failed > 0 ? 1 : 0;
