// Runs in the browser.

import { awaitModule, type Request } from '../lazy-client';

declare const __resourceQuery: string;

export const activate = (request: Request): (() => void) =>
  awaitModule(request, () =>
    fetch(decodeURIComponent(__resourceQuery.slice(1)), { method: 'POST', body: request.data }),
  );
