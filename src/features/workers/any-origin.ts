// Runs in the browser, in place of `Worker`. A browser only starts a worker from the page's own origin, but that worker may
// load a script from anywhere.

function start(url: string | URL, options?: WorkerOptions): Worker {
  const target = new URL(url, location.href);
  if (target.origin === location.origin || !/^https?:$/.test(target.protocol)) return new self.Worker(url, options);
  const href = JSON.stringify(target.href);
  // The bundler's runtime finds chunks and assets from the worker's location.
  const locate = `Object.defineProperty(self, "location", { value: new URL(${href}) });`;
  const script = (code: string): string => URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
  const code =
    options?.type === 'module' ? `import "${script(locate)}"; import ${href};` : `${locate} importScripts(${href});`;
  return new self.Worker(script(code), options);
}

const Native = typeof self === 'undefined' ? undefined : self.Worker;

export const AnyOriginWorker =
  Native &&
  new Proxy(Native, {
    construct: (_, [url, options]: [string | URL, WorkerOptions?], type) =>
      Object.setPrototypeOf(start(url, options), type.prototype),
  });
