import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { LOOPBACK } from '../link/map/schema.ts';

/**
 * Who may reach the loopback host. The page and the gateway need the token itself. The page's scripts, styles and
 * fonts come by a cookie, which is a second secret because a browser shows its cookies to every port of a host.
 */
export class Access {
  readonly #token = newSecret();
  readonly #assetKey = newSecret();
  readonly #host: string;
  readonly #origin: string;
  readonly #cookieName: string;

  constructor(port: number) {
    ({ host: this.#host, origin: this.#origin } = new URL(`http://${LOOPBACK}:${port}`));
    this.#cookieName = `mtdc-assets-${port}`;
  }

  get url(): string {
    return `${this.#origin}/?token=${this.#token}`;
  }

  get assetCookie(): string {
    return `${this.#cookieName}=${this.#assetKey}; HttpOnly; SameSite=Strict; Path=/`;
  }

  /** Why the request is refused, if it is. */
  objection(request: IncomingMessage, wants: 'page' | 'asset' | 'gateway'): string | undefined {
    const { host, origin, cookie = '' } = request.headers;
    // A name that merely resolves to loopback is another site's (DNS rebinding).
    if (host !== this.#host) return `The console answers only to ${this.#host}.`;
    if (origin !== this.#origin && (origin !== undefined || wants === 'gateway')) {
      return 'The console answers only to its own page.';
    }
    const hasToken = same(targetOf(request).query.get('token') ?? '', this.#token);
    const hasCookie = cookie.split('; ').some((pair) => same(pair, `${this.#cookieName}=${this.#assetKey}`));
    if (hasToken || (wants === 'asset' && hasCookie)) return undefined;
    return 'Open the whole address that the console printed, with its token.';
  }
}

export function targetOf({ url = '' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path, query] = url.split('?');
  return { path, query: new URLSearchParams(query) };
}

function newSecret(): string {
  return randomBytes(24).toString('hex');
}

function same(offered: string, secret: string): boolean {
  const [a, b] = [Buffer.from(offered), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}
