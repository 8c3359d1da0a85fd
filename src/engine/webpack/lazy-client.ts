// Runs in the browser.

import { awaitModule, type Request } from '../lazy-client';

export const keepAlive = (request: Request): (() => void) =>
  awaitModule(request, () => fetch(request.data, { method: 'POST' }));
