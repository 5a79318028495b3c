import { join } from 'node:path';
import { ConsoleGateway, type GatewayOptions } from '../../electron/app/gateway.ts';
import { createHistory } from '../../electron/app/history.ts';
import { openJournal } from '../../electron/journal/journal.ts';
import { builtPath } from '../../electron/locations.ts';
import type { ConsoleEvent, Entry } from '../../electron/protocol/events.ts';
import { reduce } from '../../electron/protocol/reducer.ts';
import type { ConsoleState } from '../../electron/protocol/state.ts';
import { serveOnLoopback } from '../../electron/web/loopback-host.ts';
import type { DcLayer } from '../../solver/case/forms.ts';
import { STAGE_START_UTC_MS, started } from './staged-events.ts';

export interface Stage {
  url: string;
  /** Logs the events, `afterMs` later than the last ones, and tells the window. */
  play(events: ConsoleEvent[], afterMs?: number): void;
  close(): Promise<void>;
}

/** The real screen, host, gateway and journal, with the caller in the place of the controller and the plant. */
export async function openStage(grid: DcLayer, folder: string): Promise<Stage> {
  const journalPath = join(folder, 'journal.sqlite');
  const journal = openJournal(journalPath);
  const log = journal.beginSession();
  const history = createHistory({ journalPath });
  let state: ConsoleState | undefined;

  const workspace = { bundled: [], recent: [], bundledLinks: [], importNotes: [], warnings: [], positions: [] };
  const source = history.sourceOf(journalPath, log.id);
  const gateway = new ConsoleGateway({
    handlers: { ...history.handlers, workspace: () => workspace } as Partial<
      GatewayOptions['handlers']
    > as GatewayOptions['handlers'],
    view: () => ({ host: 'browser', live: state && { source, state, nowMs: state.at.elapsedMs, speed: 1 } }),
    onHandover: () => undefined,
  });

  function play(events: ConsoleEvent[], afterMs = 0): void {
    const [seq, elapsedMs] = [state?.at.seq ?? 0, (state?.at.elapsedMs ?? 0) + afterMs];
    const utcMs = STAGE_START_UTC_MS + elapsedMs;
    const entries = events.map((event, index): Entry => ({ seq: seq + 1 + index, elapsedMs, utcMs, event }));
    log.append(entries);
    for (const entry of entries) state = reduce(state, entry);
    gateway.pushEntries(entries);
  }
  play([started(grid)]);

  const host = await serveOnLoopback(gateway, process.env.MTDC_RENDERER ?? builtPath('renderer'));
  return {
    url: host.url,
    play,
    async close() {
      await host.close();
      await history.close();
      journal.close();
    },
  };
}
