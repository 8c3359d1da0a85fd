// Runs in the browser: asks the dev server to compile an import() that the page has just reached.

interface Request {
  /** The URL to call. */
  data: string;
  active: boolean;
  onError(error: unknown): void;
  module: { hot: { status(): string; check(apply: boolean): Promise<unknown> } };
}

/** The dev server's client updates a page. A worker has none, and fetches its updates itself. */
function updateWorker(hot: Request['module']['hot']): Promise<unknown> {
  if (hot.status() !== 'idle') return new Promise((done) => setTimeout(done, 20)).then(() => updateWorker(hot));
  return hot.check(true).then((updated) => updated && updateWorker(hot));
}

export function keepAlive({ data, active, onError, module }: Request): () => void {
  if (!active) {
    fetch(data, { method: 'POST' })
      .then(() => 'document' in globalThis || updateWorker(module.hot))
      .catch(onError);
  }
  return () => undefined;
}
