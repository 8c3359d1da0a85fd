// A back end on this machine may load scripts, fonts and hot updates. No other site may read them.

import type { IncomingMessage } from 'node:http';
import { onSetUp, type Route, type ServerOptions } from '../../engine/middleware';
import type { Middleware } from '../../kit/context';

const LOCAL = /^https?:\/\/(?:(?:[\w-]+\.)*localhost|127\.0\.0\.1|\[::1\]|(?:[\w-]+\.)+test)(?::\d+)?(?:\/|$)/;

const COMMAND = /\/(?:webpack|rspack)-dev-server\b/i;

const isFromLocalPage = ({ headers }: IncomingMessage): boolean => LOCAL.test(headers.referer ?? '');

function headersFor(request: IncomingMessage): Record<string, string> {
  const { origin = '' } = request.headers;
  return {
    Vary: 'Origin, Referer',
    'Cross-Origin-Resource-Policy': isFromLocalPage(request) ? 'cross-origin' : 'same-site',
    ...(LOCAL.test(origin) && !COMMAND.test(request.url!) && { 'Access-Control-Allow-Origin': origin }),
  };
}

/**
 * To a browser, shop.test and localhost are two sites, and the server refuses a plain script tag of another site. Only that
 * check is passed by. The server's commands, such as opening an editor, have one of their own.
 */
function lettingLocalPagesLoad(route: Route): Route {
  if (route.name !== 'cross-origin-header-check') return route;
  const middleware: Middleware = (request, response, next) =>
    isFromLocalPage(request) && request.method === 'GET' && !COMMAND.test(request.url!)
      ? next()
      : (route.middleware as Middleware)(request, response, next);
  return { ...route, middleware };
}

export function allowLocalPages(options: ServerOptions): void {
  options.headers ??= headersFor;
  onSetUp(options, (routes) => routes.map(lettingLocalPagesLoad));
}
