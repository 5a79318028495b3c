import { ipcMain, type WebContents } from 'electron';
import type { AttachedWindow, ConsoleGateway } from '../app/gateway.ts';
import type { Push, Reply } from '../protocol/gateway.ts';
import { PUSH_CHANNEL, REQUEST_CHANNEL } from './channels.ts';
import { isOurs } from './page.ts';

/** A page that is loading or has crashed misses this push, and asks for the view when it is back. */
export function sendPush(contents: WebContents, push: Push): void {
  if (!contents.isDestroyed() && !contents.isCrashed()) contents.send(PUSH_CHANNEL, push);
}

/** Joins the window to the gateway for good, so that it keeps control across a reload. */
export function attachWindow(contents: WebContents, gateway: ConsoleGateway, { wall = false } = {}): AttachedWindow {
  const window = gateway.attach((push) => sendPush(contents, push), { wall });
  // A handler on the contents comes before the application's, which refuses all but the console's own window.
  (wall ? contents.ipc : ipcMain).handle(
    REQUEST_CHANNEL,
    async ({ senderFrame }, verb: unknown, request: unknown): Promise<Reply<unknown>> => {
      if (senderFrame === contents.mainFrame && isOurs(senderFrame.url)) return window.request(verb, request);
      return { ok: false, reason: 'Only the console’s own page may make requests.' };
    },
  );
  return window;
}
