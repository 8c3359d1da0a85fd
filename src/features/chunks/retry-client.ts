// Runs in the browser. The bundler forgets a script or a stylesheet that failed, so asking again is all that it takes.

// eslint-disable-next-line prefer-const -- The bundler's own variable, which is replaced below.
declare let __webpack_chunk_load__: (...args: unknown[]) => Promise<unknown>;

const PAUSES = [300, 1000, 3000];
const load = __webpack_chunk_load__;

function attempt(args: unknown[], failures: number): Promise<unknown> {
  return load(...args).catch((error: unknown) => {
    if (failures === PAUSES.length) throw error;
    return new Promise((done) => setTimeout(done, PAUSES[failures])).then(() => attempt(args, failures + 1));
  });
}

__webpack_chunk_load__ = (...args) => attempt(args, 0);

export {};
