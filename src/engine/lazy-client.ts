// Runs in the browser: asks the dev server to compile an import() that the page has just reached.

interface Hot {
  status(): string;
  check(apply: boolean): Promise<unknown>;
}

export interface Request {
  /** What names the module to the server. */
  data: string;
  active: boolean;
  onError(error: unknown): void;
  module: { hot: Hot };
}

/** The compiled module comes as a hot update. A worker has no web socket to hear of that, and a page's may not connect. */
function update(hot: Hot, arrived: () => boolean): Promise<unknown> {
  if (arrived()) return Promise.resolve();
  if (hot.status() === 'abort' || hot.status() === 'fail') return Promise.reject(new Error('A hot update has failed.'));
  if (hot.status() !== 'idle') return new Promise((done) => setTimeout(done, 20)).then(() => update(hot, arrived));
  return hot.check(true).then((updated) => updated && update(hot, arrived));
}

/** `ask` calls the server. Gives the function to run once the module is there. */
export function awaitModule({ active, onError, module }: Request, ask: () => Promise<unknown>): () => void {
  let arrived = active;
  // An update that cannot be applied takes a reload, after which the module is there.
  const giveUp = (error: unknown): void => ('document' in globalThis ? location.reload() : onError(error));
  if (!active) ask().then(() => update(module.hot, () => arrived).catch(giveUp), onError);
  return () => void (arrived = true);
}
