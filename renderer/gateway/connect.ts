import type { Gateway } from '../../electron/protocol/gateway.ts';
import { socketGateway } from './socket-gateway.ts';

declare global {
  interface Window {
    /** Put there by the desktop's preload script. */
    mtdc?: Gateway;
  }
}

/**
 * The page's one way to the main process: IPC on the desktop, a WebSocket in a browser. `onUnreachable` hears when
 * the socket is lost or refused; the next `view` push means that the console is back.
 */
export function connectGateway(onUnreachable: (reason: string) => void): Gateway {
  if (window.mtdc) return plainRequests(window.mtdc);
  return socketGateway(`ws://${location.host}/gateway${location.search}`, onUnreachable);
}

/** Vue's reactive proxies cannot cross the context bridge; as JSON they can, just as over the socket. */
function plainRequests({ request, subscribe }: Gateway): Gateway {
  return { request: (verb, body) => request(verb, JSON.parse(JSON.stringify(body))), subscribe };
}
