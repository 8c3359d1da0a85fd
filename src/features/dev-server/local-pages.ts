// A back end on this machine may load scripts, fonts and hot updates. No other site may read them.

import type { IncomingMessage } from 'node:http';
import { onSetUp, type ServerOptions } from '../../engine/middleware';

const LOCAL = /^https?:\/\/(?:(?:[\w-]+\.)*localhost|127\.0\.0\.1|\[::1\]|(?:[\w-]+\.)+test)(?::\d+)?(?:\/|$)/;

const isFromLocalPage = ({ headers }: IncomingMessage): boolean => LOCAL.test(headers.referer ?? '');

function headersFor(request: IncomingMessage): Record<string, string> {
  const { origin = '' } = request.headers;
  return {
    Vary: 'Origin, Referer',
    'Cross-Origin-Resource-Policy': isFromLocalPage(request) ? 'cross-origin' : 'same-site',
    ...(LOCAL.test(origin) && { 'Access-Control-Allow-Origin': origin }),
  };
}

/** To a browser, shop.test and localhost are two sites, and the server refuses a plain script tag of another site. */
function asSameSite(request: IncomingMessage, _response: unknown, next: () => void): void {
  if (isFromLocalPage(request)) delete request.headers['sec-fetch-site'];
  next();
}

export function allowLocalPages(options: ServerOptions): void {
  options.headers ??= headersFor;
  onSetUp(options, (given) => [{ name: 'local-pages', middleware: asSameSite }, ...given]);
}
