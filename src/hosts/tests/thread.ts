// Jest's resolver and transformer must answer at once, and a bundler cannot. So it runs on a thread that they wait for.

import { MessageChannel, receiveMessageOnPort, Worker, workerData, type MessagePort } from 'node:worker_threads';
import { plainError } from '../../shared/errors';
import { memo, once } from '../../shared/util';
import { configFolder } from '../hosted-config';
import type { Runner, Sources, Summary } from './sources';

type Method = 'summary' | 'resolve' | 'compile';
type Answer = { value: unknown } | { error: string; ended?: boolean };

interface Link {
  folder: string;
  runner: Runner;
  port: MessagePort;
  answered: Int32Array;
}

const MOST_SECONDS = 120;

/** Runs on the thread. */
export function serve(): void {
  const { folder, runner, port, answered } = workerData as Link;
  // A thread cannot change its folder, and a config takes the working one for its root.
  process.cwd = () => folder;
  const open = once(async () => (require('./sources') as typeof import('./sources')).Sources.open(folder, runner));
  const answer = (message: Answer): void => {
    port.postMessage(message);
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  };
  const fail = (error: Error): void => answer({ error: error.message });
  process.on('uncaughtException', fail);
  process.on('exit', (code) =>
    answer({ error: `The config, or a loader, called process.exit(${code}).`, ended: true }),
  );
  port.on('message', ([method, args]: [Method, never[]]) => {
    open()
      .then((sources) => (sources[method] as (...given: never[]) => unknown)(...args))
      .then((value) => answer({ value }), fail);
  });
}

export class SourcesThread {
  readonly #port: MessagePort;
  readonly #answered = new Int32Array(new SharedArrayBuffer(4));
  #ended: string | undefined;
  readonly summary: () => Summary = once(() => this.ask('summary'));

  constructor(folder: string, runner: Runner) {
    const { port1, port2 } = new MessageChannel();
    const link: Link = { folder, runner, port: port2, answered: this.#answered };
    const start = `require(${JSON.stringify(__filename)}).serve()`;
    new Worker(start, {
      eval: true,
      workerData: link,
      transferList: [port2],
      execArgv: process.execArgv.filter((flag) => /^--(?:require|import)=/.test(flag)),
    }).unref();
    this.#port = port1;
  }

  ask<Name extends Method>(method: Name, ...args: Parameters<Sources[Name]>): Awaited<ReturnType<Sources[Name]>> {
    if (this.#ended) throw plainError(this.#ended);
    Atomics.store(this.#answered, 0, 0);
    this.#port.postMessage([method, args]);
    // The notice of the last answer may come late, and wake this wait.
    while (Atomics.wait(this.#answered, 0, 0, MOST_SECONDS * 1000) === 'ok');
    const answer = receiveMessageOnPort(this.#port)?.message as Answer | undefined;
    if (!answer)
      throw plainError(`webpack-prefab waited ${MOST_SECONDS} seconds for ${args[0] ?? 'the config'}, and gave up.`);
    if ('error' in answer && answer.ended) this.#ended = answer.error;
    if ('error' in answer) throw plainError(answer.error);
    return answer.value as Awaited<ReturnType<Sources[Name]>>;
  }

  hasAlias = (request: string): boolean =>
    this.summary().aliases.some((name) => request === name || request.startsWith(`${name}/`));
}

const folders = new Map<string, string>();
const threads = new Map<string, SourcesThread>();

export function sourcesFor(start: string, runner: Runner = 'jest'): SourcesThread {
  const folder = memo(folders, start, () => configFolder(start));
  return memo(threads, folder, () => new SourcesThread(folder, runner));
}
