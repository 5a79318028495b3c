import { expect, it, onTestFinished, vi } from 'vitest';
import { HistoryThread } from '../../../electron/app/history-thread.ts';
import { onNextWorker } from '../../support/workers.ts';
import { FIXTURE } from '../journal/journals.ts';

it('a job that never answers is given up at its deadline, and the next is served', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const thread = new HistoryThread(60_000);
  onTestFinished(() => (vi.useRealTimers(), thread.close()));
  onNextWorker(() => vi.advanceTimersByTime(60_000));
  const [late, next] = [thread.call('sessions', FIXTURE), thread.call('sessions', FIXTURE)];
  await expect(late).rejects.toThrow('took more than 60 s');
  expect(await next).toHaveLength(2);
});
