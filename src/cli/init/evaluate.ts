import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { plainError } from '../../shared/errors';
import { SCRIPT_FILE } from '../../shared/file-types';
import type { Mode } from '../../shared/targets';
import { isFile, memo, NODE_MODULES, relativePath, toArray } from '../../shared/util';
import { Notes, parseConfig, type ConfigFile } from './origins';
import type { Site } from './plan';
import { ONLY_HANDED_ON, standIn, webpackMerge } from './stand-ins';

/** How a script runs a config. */
export interface Run {
  file: string;
  mode: Mode;
  serve: boolean;
  /** The `--env` values. */
  env: Record<string, string | true>;
  /** The variables that the script sets. */
  variables: Record<string, string>;
}

export interface Evaluated {
  configs: unknown[];
  isList: boolean;
  /** The arguments that a config which is a function was given. */
  flags: [env: object, argv: object];
  /** The config itself, where it is a function. */
  exported: unknown;
}

export const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+/;
const ENDINGS = ['', '.js', '.cjs', '.mjs', '.ts', '.json', '/index.js', '/index.ts'];

export const localFile = (from: string, request: string): string | undefined =>
  [...ENDINGS.map((ending) => request + ending), request.replace(/js$/, 'ts')]
    .map((path) => resolve(dirname(from), path))
    .find(isFile);

/** Runs old configs, noting where their values come from. */
export class Evaluator {
  readonly notes = new Notes();
  readonly files = new Map<string, ConfigFile>();
  /** The environment variables that the files asked for. */
  readonly variables = new Set<string>();
  private readonly compiled = new Map<string, string>();

  constructor(
    private readonly site: Site,
    /** Whether the preset does a package's job, so that nothing will need it. */
    private readonly isReplaced: (name: string) => boolean,
  ) {}

  /**
   * A config sees none of this shell's variables, so that no value of theirs can end up in the new file. Only one that
   * fails without them gets them. `fakes` gives packages to use in place of the real ones.
   */
  async evaluate(run: Run, fakes: () => Record<string, unknown> = () => ({})): Promise<Evaluated> {
    const saved = { ...process.env };
    try {
      return await this.attempt(run, {}, fakes()).catch(() => this.attempt(run, process.env, fakes()));
    } catch (error) {
      const name = relativePath(this.site.root, run.file);
      throw plainError(`${name} cannot be loaded for ${run.mode}: ${String((error as Error).message ?? error)}`);
    } finally {
      // dotenv writes there.
      for (const name of Object.keys(process.env)) if (!(name in saved)) delete process.env[name];
    }
  }

  private async attempt(run: Run, shell: object, fakes: Record<string, unknown>): Promise<Evaluated> {
    const variables = new Proxy<Record<string, string>>(
      { ...shell, NODE_ENV: run.mode, ...(run.serve && { WEBPACK_SERVE: 'true' }), ...run.variables },
      { get: (values, name) => (typeof name === 'string' && this.variables.add(name), Reflect.get(values, name)) },
    );
    const ownProcess = Object.create(process, {
      env: { value: variables },
      argv: { value: [process.execPath, 'webpack', ...(run.serve ? ['serve'] : []), '--mode', run.mode] },
      exit: {
        value: () => {
          throw new Error('it ends the process.');
        },
      },
    }) as object;

    const loaded = new Map<string, { exports: unknown }>();
    const load = (path: string): unknown => {
      if (loaded.has(path)) return loaded.get(path)!.exports;
      const module = { exports: {} };
      loaded.set(path, module);
      const real = createRequire(path);
      const own = (request: string): unknown => {
        if (request in fakes) return fakes[request];
        if (/^(?:node:)?process$/.test(request)) return ownProcess;
        if (/^(?:node:)?module$/.test(request)) return { createRequire: () => fake };
        const local = /^[./]|^\w:/.test(request) ? localFile(path, request) : undefined;
        return local && SCRIPT_FILE.test(local) && !NODE_MODULES.test(local)
          ? load(local)
          : this.installed(real, request);
      };
      const fake = Object.assign(own, { resolve: (request: string) => this.locate(real, request) });
      const meta = { url: pathToFileURL(path).href, dirname: dirname(path), filename: path };
      const scope = {
        require: fake,
        module,
        exports: module.exports,
        process: ownProcess,
        __dirname: meta.dirname,
        __filename: path,
        __meta: meta,
        __note: this.notes,
      };
      // The inner function lets an ES module declare a `__dirname` or a `require` of its own.
      new Function(...Object.keys(scope), `(function () {${this.compile(path)}\n})()`)(...Object.values(scope));
      return module.exports;
    };

    let exported = load(run.file);
    while (typeof exported === 'object' && exported && 'default' in exported) exported = exported.default;
    const env = { [run.serve ? 'WEBPACK_SERVE' : 'WEBPACK_BUILD']: true, ...run.env };
    const flags: Evaluated['flags'] = [env, { mode: run.mode, env }];
    const call = async (item: unknown): Promise<unknown> => (typeof item === 'function' ? item(...flags) : item);
    const result = await call(await exported);
    return {
      configs: (await Promise.all(toArray(result).map(call))).flat(),
      isList: Array.isArray(result),
      flags,
      exported,
    };
  }

  private compile(path: string): string {
    return memo(this.compiled, path, () => {
      const file = parseConfig(
        path,
        readFileSync(path, 'utf8')
          .replace(/^\uFEFF/, '')
          .replace(/^#!/, '//'),
      );
      this.files.set(path, file);
      const loader = /\.[cm]?ts$/.test(path) ? 'ts' : 'js';
      const options = { loader, format: 'cjs', define: { 'import.meta': '__meta' }, logLevel: 'silent' } as const;
      return transformSync(this.notes.instrument(file), {
        ...options,
        sourcefile: path,
        supported: { 'dynamic-import': false },
      }).code;
    });
  }

  private locate(real: NodeJS.Require, request: string): string {
    try {
      return real.resolve(request);
    } catch (error) {
      const name = PACKAGE_NAME.exec(request)![0];
      if (name in this.site.declared || this.isReplaced(name)) return resolve(this.site.root, 'node_modules', request);
      throw error;
    }
  }

  private installed(real: NodeJS.Require, request: string): unknown {
    if (isBuiltin(request) || /^[./]|^\w:/.test(request)) return real(request);
    const name = PACKAGE_NAME.exec(request)![0];
    if (name === 'webpack-merge') return webpackMerge;
    const declared = name in this.site.declared;
    if (ONLY_HANDED_ON.test(request) && (declared || name === 'webpack' || this.isReplaced(name)))
      return standIn(request);
    try {
      real.resolve(request);
    } catch {
      if (declared && /^dotenv/.test(name))
        return { config: () => ({ parsed: {} }), parse: () => ({}), expand: () => ({}) };
      throw new Error(
        `it needs "${name}", which is not installed. Install ${declared ? "the project's packages" : 'it'}, then run init again.`,
      );
    }
    return ONLY_HANDED_ON.test(request) ? standIn(request) : real(request);
  }
}
