import { InputError } from '../../solver/case/formats/input-error.ts';
import type { Entry } from '../protocol/events.ts';
import { type Handlers, type Push, type Reply, requestSchemas, type Verb, type View } from '../protocol/gateway.ts';
import { Refusal } from '../protocol/refusal.ts';

/** Entries that come this close together reach a window as one push, and cost it one redraw. */
const BATCH_MS = 25;

/** The verbs that act on the plant, the session or the case. A window that only watches may use the others. */
const NEEDS_CONTROL: ReadonlySet<Verb> = new Set([
  'command',
  // It takes its turn with the cycle.
  'preview',
  'open-session',
  'study-save',
  'reset-exercise',
  'probe-link',
  'save-layout',
]);

/** All that a wall display may ask. */
const FOR_WALLS: ReadonlySet<Verb> = new Set(['view', 'workspace', 'trends']);

type OwnVerb = 'view' | 'take-control';
type Deliver = (push: Push) => void;

export interface GatewayOptions {
  handlers: Handlers<Exclude<Verb, OwnVerb>>;
  view(): Omit<View, 'inControl' | 'wall'>;
  /** Control has passed from one window to another. */
  onHandover(): void;
}

export interface AttachedWindow {
  /** Takes anything at all, and never rejects. */
  request(verb: unknown, request: unknown): Promise<Reply<unknown>>;
  detach(): void;
}

/** The one door between the windows and the console, whichever host carries the messages. */
export class ConsoleGateway {
  readonly #options: GatewayOptions;
  /** The first holds control; the others follow it in turn. */
  #windows: Deliver[] = [];
  /** They are told everything, and never hold control. */
  readonly #walls = new Set<Deliver>();
  #batch: Entry[] = [];
  #batchTimer?: NodeJS.Timeout;

  constructor(options: GatewayOptions) {
    this.#options = options;
  }

  /** The window is greeted with a view. */
  attach(deliver: Deliver, { wall = false } = {}): AttachedWindow {
    this.#flush();
    if (wall) this.#walls.add(deliver);
    else this.#windows.push(deliver);
    this.#sendView(deliver);
    return {
      request: (verb, request) => this.#answer(deliver, verb, request),
      detach: () => {
        this.#walls.delete(deliver);
        this.#rank(this.#windows.filter((window) => window !== deliver));
      },
    };
  }

  pushEntries(entries: readonly Entry[]): void {
    this.#batch.push(...entries);
    this.#batchTimer ??= setTimeout(() => this.#flush(), BATCH_MS);
  }

  pushView(): void {
    for (const window of [...this.#windows, ...this.#walls]) this.#sendView(window);
  }

  #flush(): void {
    clearTimeout(this.#batchTimer);
    this.#batchTimer = undefined;
    const entries = this.#batch;
    this.#batch = [];
    if (entries.length > 0)
      for (const deliver of [...this.#windows, ...this.#walls]) deliver({ kind: 'entries', entries });
  }

  #viewFor(window: Deliver): View {
    // The view's state holds the waiting entries already, so they must arrive before it.
    this.#flush();
    return {
      ...this.#options.view(),
      inControl: window === this.#windows[0],
      ...(this.#walls.has(window) && { wall: true }),
    };
  }

  #sendView(deliver: Deliver): void {
    deliver({ kind: 'view', view: this.#viewFor(deliver) });
  }

  #rank(windows: Deliver[]): null {
    const [holder] = this.#windows;
    this.#windows = windows;
    if (windows.length > 0 && windows[0] !== holder) {
      this.#options.onHandover();
      for (const window of windows) if (window === windows[0] || window === holder) this.#sendView(window);
    }
    return null;
  }

  async #answer(window: Deliver, verb: unknown, request: unknown): Promise<Reply<unknown>> {
    try {
      return { ok: true, value: await this.#handle(window, verb, request) };
    } catch (error) {
      if (error instanceof Refusal || error instanceof InputError) return { ok: false, reason: error.message };
      console.error(error);
      return { ok: false, reason: `The console failed to do that: ${(error as Error).message}` };
    } finally {
      // A window sees what its request did before it sees the reply.
      this.#flush();
    }
  }

  #handle(window: Deliver, verb: unknown, request: unknown): unknown {
    const isWall = this.#walls.has(window);
    if (!isWall && !this.#windows.includes(window)) throw new Refusal('This window is no longer connected.');
    if (!isVerb(verb)) throw new Refusal('The console knows no such request.');
    if (isWall && !FOR_WALLS.has(verb)) throw new Refusal('A wall display only shows. Use the console’s own window.');
    const checked = requestSchemas[verb].safeParse(request);
    if (!checked.success) {
      const [{ path, message }] = checked.error.issues;
      throw new Refusal(`The request is not valid: ${[path.join('.'), message].filter(Boolean).join(': ')}.`);
    }
    if (NEEDS_CONTROL.has(verb) && window !== this.#windows[0]) {
      throw new Refusal('This window only watches. Take control first.');
    }
    if (verb === 'view') return this.#viewFor(window);
    if (verb === 'take-control') return this.#rank([window, ...this.#windows.filter((other) => other !== window)]);
    return (this.#options.handlers[verb] as (request: unknown) => unknown)(checked.data);
  }
}

function isVerb(verb: unknown): verb is Verb {
  return typeof verb === 'string' && Object.hasOwn(requestSchemas, verb);
}
