// Loaded by `node --require` into a build, whatever tool runs it, to write down what each compilation did.

import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { Server as HttpServer } from 'node:http';
import { Server as HttpsServer } from 'node:https';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isMainThread, Worker } from 'node:worker_threads';
import type { Compiler, MultiCompiler, Stats } from 'webpack';
import { isInside, realPath, withoutQuery } from '../../shared/util';
import { recordOf } from './record';

export interface ProbeSettings {
  /** The build's own process finds it, since `init` would remember the file that an older version had. */
  bundler: { name: string; from: string };
  /** Nothing may be written outside of this folder. */
  scratch: string;
  /** Gets a line of JSON for each compilation. */
  report: string;
  /** Is written to for as long as the build is working. */
  pulse: string;
  /** Whether the program may go on to do more than build. */
  endsEarly: boolean;
}

type Bundler = typeof import('webpack');
type Method = (this: never, ...args: never[]) => unknown;

/** Plugins that publish, run commands, or wait for a person. Neither build gets them. */
const REACHES_OUT =
  /sentry|upload|deploy|publish|s3|ftp|shell|notifier|analyzer|dashboard|openbrowser|browsersync|livereload|bugsnag|rollbar|datadog|codecov|relative-?ci/i;

function before<T>(prototype: object, name: string, act: (self: T) => void): void {
  const original = Reflect.get(prototype, name) as Method;
  Reflect.set(prototype, name, function (this: T, ...args: unknown[]) {
    act(this);
    return Reflect.apply(original, this, args) as unknown;
  });
}

/** A type check may keep the main thread to itself for minutes. An endless loop does so for longer. */
const WHILE_BLOCKED = `
  const { pulse, lastTurn } = require('node:worker_threads').workerData;
  let last = 0;
  setInterval(() => {
    const { user } = process.cpuUsage();
    if (user - last > 200_000 && Date.now() - lastTurn[0] < 135_000) require('node:fs').writeFileSync(pulse, '');
    last = user;
  }, 2000);`;

function keepPulse({ pulse }: ProbeSettings): void {
  const lastTurn = new Float64Array(new SharedArrayBuffer(8)).fill(Date.now());
  new Worker(WHILE_BLOCKED, { eval: true, workerData: { pulse, lastTurn }, env: {}, execArgv: [] }).unref();
  setInterval(() => {
    lastTurn[0] = Date.now();
    if (process.getActiveResourcesInfo().includes('ProcessWrap')) writeFileSync(pulse, '');
  }, 2000).unref();
}

function follow(settings: ProbeSettings): void {
  // A tool that starts webpack's command may find another copy than the one that it depends on, as wp-scripts does under pnpm.
  const program = realPath(process.argv[1] ?? '.');
  const from = /[\\/]webpack[\\/]bin[\\/]/.test(program) ? program : join(settings.bundler.from, 'package.json');
  const bundler = createRequire(from)(settings.bundler.name) as Bundler;
  const pending = new Set<Compiler>();
  const constants = new WeakMap<Compiler, object[]>();
  const { apply } = bundler.DefinePlugin.prototype;
  bundler.DefinePlugin.prototype.apply = function (compiler) {
    constants.set(compiler, [...(constants.get(compiler) ?? []), this.definitions ?? {}]);
    apply.call(this, compiler);
  };

  function watch(compiler: Compiler, isWatching: boolean): void {
    pending.add(compiler);
    if (!isInside(settings.scratch, compiler.outputPath)) {
      process.stderr.write(`Error: it writes to ${compiler.outputPath}, outside of the project.\n`);
      process.exit(1);
    }
    // A dev server keeps its files in memory.
    if (isWatching)
      compiler.hooks.emit.tap({ name: 'PrefabProbe', stage: Infinity }, ({ assets }) => {
        for (const [name, source] of Object.entries(assets)) {
          const path = `${compiler.outputPath}/${withoutQuery(name)}`;
          if (!isInside(settings.scratch, path)) continue;
          mkdirSync(dirname(path), { recursive: true });
          writeFileSync(path, source.source());
        }
      });
    compiler.hooks.done.tap({ name: 'PrefabProbe', stage: Infinity }, (stats: Stats) => {
      if (!pending.delete(compiler)) return;
      appendFileSync(settings.report, `${JSON.stringify(recordOf(stats, constants.get(compiler) ?? []))}\n`);
      if (!pending.size && (isWatching || settings.endsEarly)) process.exit(0);
    });
  }

  before<Compiler>(bundler.Compiler.prototype, 'run', (compiler) => watch(compiler, false));
  before<Compiler>(bundler.Compiler.prototype, 'watch', (compiler) => watch(compiler, true));
  for (const name of ['run', 'watch'])
    before<MultiCompiler>(bundler.MultiCompiler.prototype, name, ({ compilers }) =>
      compilers.forEach((each) => pending.add(each)),
    );
  // A compiler is given its options before their plugins are applied.
  const options = new WeakMap<object, Compiler['options']>();
  Object.defineProperty(bundler.Compiler.prototype, 'options', {
    get(this: object) {
      return options.get(this);
    },
    set(this: object, given: Compiler['options']) {
      const plugins = given.plugins?.filter(
        (plugin) => !plugin || !REACHES_OUT.test(`${plugin.constructor?.name} ${(plugin as { name?: string }).name}`),
      );
      if (plugins) given.plugins.splice(0, Infinity, ...plugins);
      options.set(this, given);
    },
  });
  // A server that never comes to listen opens no port and no browser.
  for (const { prototype } of [HttpServer, HttpsServer])
    prototype.listen = function (this: never) {
      return this;
    };
}

if (process.env.PREFAB_PROBE && isMainThread) {
  const settings = JSON.parse(process.env.PREFAB_PROBE) as ProbeSettings;
  keepPulse(settings);
  // A forked process is some loader's worker.
  if (!process.send) follow(settings);
}
