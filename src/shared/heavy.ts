import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { InputError, type Position } from './errors';

interface Job {
  heavy: { module: string; name: string; args: unknown[] };
}

type Outcome = { value: unknown } | { message: string; position: Position };

/** From this many bytes of input on, a thread pays for its start. */
const HEAVY_FROM = 2_000_000;

/**
 * Calls an exported function, on a thread of its own if its input is large. Node keeps the memory that parsing took, and only
 * gives it back when a thread ends.
 */
export function callHeavy<Args extends unknown[], Result>(
  bytes: number,
  module: string,
  run: (...args: Args) => Result,
  ...args: Args
): Result | Promise<Result> {
  if (bytes < HEAVY_FROM) return run(...args);
  return new Promise((done, fail) => {
    let outcome: Outcome | undefined;
    const worker = new Worker(__filename, { workerData: { heavy: { module, name: run.name, args } } satisfies Job });
    worker.on('message', (message: Outcome) => (outcome = message)).on('error', fail);
    worker.on('exit', () => {
      if (!outcome) return;
      if ('value' in outcome) done(outcome.value as Result);
      else fail(new InputError(outcome.message, outcome.position));
    });
  });
}

if (!isMainThread && (workerData as Partial<Job> | null)?.heavy) {
  const { heavy } = workerData as Job;
  // Once this module has its exports, which the other may import.
  queueMicrotask(() => work(heavy));
}

function work(heavy: Job['heavy']): void {
  const run = (require(heavy.module) as Record<string, (...args: unknown[]) => unknown>)[heavy.name]!;
  try {
    parentPort!.postMessage({ value: run(...heavy.args) } satisfies Outcome);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    parentPort!.postMessage({ message: error.message, position: error.position } satisfies Outcome);
  }
}
