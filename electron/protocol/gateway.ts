import { z } from 'zod';
import { commandSchema } from './commands.ts';
import type { Consequence } from './consequence.ts';
import type { Entry } from './events.ts';
import { type HistoryReplies, historyRequests } from './history-requests.ts';
import type { EndpointStatus } from './plant.ts';
import type { ConsoleState } from './state.ts';
import { type StudyReplies, studyRequests } from './study-requests.ts';
import { type MenuAction, nothing, type WorkspaceReplies, workspaceRequests } from './workspace-requests.ts';

/** Every request that a window can make, by its verb. */
export const requestSchemas = {
  view: nothing,
  command: commandSchema,
  /** Changes nothing. */
  preview: commandSchema,
  'take-control': nothing,
  'link-status': nothing,
  ...historyRequests,
  ...studyRequests,
  ...workspaceRequests,
};

export interface Replies extends HistoryReplies, StudyReplies, WorkspaceReplies {
  view: View;
  command: null;
  preview: Consequence;
  'take-control': null;
  'link-status': EndpointStatus[];
}

export type Verb = keyof typeof requestSchemas;
export type Request<V extends Verb> = z.input<(typeof requestSchemas)[V]>;
export type CheckedRequest<V extends Verb> = z.output<(typeof requestSchemas)[V]>;

/** A refusal's reason is a sentence for the operator. */
export type Reply<Value> = { ok: true; value: Value } | { ok: false; reason: string };

/** All that a window needs to draw itself from nothing. */
export interface View {
  host: 'desktop' | 'browser';
  /** One window holds control; any other only watches. */
  inControl: boolean;
  /** A wall display, which can never take control. */
  wall?: boolean;
  live?: {
    /** Its handle in history requests. */
    source: string;
    state: ConsoleState;
    nowMs: number;
    /** Session time per wall time. */
    speed: number;
  };
  /** Why there is no session, where one failed to start. */
  problem?: string;
}

export type Push =
  /** Replaces whatever the window held: a new session, or a change of control. */
  | { kind: 'view'; view: View }
  /** To fold into the live state. A window that sees a gap in `seq` asks for the view again. */
  | { kind: 'entries'; entries: Entry[] }
  | { kind: 'menu'; action: MenuAction };

/** The renderer's only way out: IPC on the desktop, a WebSocket in a browser. */
export interface Gateway {
  request<V extends Verb>(verb: V, request: Request<V>): Promise<Reply<Replies[V]>>;
  subscribe(listener: (push: Push) => void): () => void;
}

/** What the main process gives for a group of verbs. A handler refuses by throwing a `Refusal` or an `InputError`. */
export type Handlers<Verbs extends Verb> = {
  [V in Verbs]: (request: CheckedRequest<V>) => Replies[V] | Promise<Replies[V]>;
};
