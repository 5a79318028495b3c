import { expect, it, onTestFinished } from 'vitest';
import { SolverClient } from '../../../../electron/control/solver/solver-client.ts';
import { loadCase } from '../../../support/cases.ts';

it('a solver that misses its deadline is replaced, and the next call is served', async () => {
  const client = new SolverClient();
  onTestFinished(() => client.close());
  const late = client.call('solve', [loadCase('mesh-100'), { timeLimitS: 600, gap: 0 }], 20);
  const next = client.call('solve', [loadCase('b4-modified'), { static: true }], 60_000);
  await expect(late).rejects.toThrow('it gave no answer within 0.02 s');
  expect((await next).status).toBe('optimal');
});
