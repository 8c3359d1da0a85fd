import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from '@swc/core';
import { plainError } from '../../shared/errors';
import { SCRIPT_FILE } from '../../shared/file-types';
import { memo, NODE_MODULES, relativePath, toArray } from '../../shared/util';
import { isReplacedPackage } from '../write/packages';
import type { Site } from '../plan';
import { envArgs, flagValue, serves, watches, type Invocation } from './scripts';
import { isObject, type Notes } from '../source/notes';
import {
  inserting,
  localFile,
  localImports,
  nodesIn,
  parseSource,
  replacing,
  rewrite,
  TYPESCRIPT,
} from '../source/parse';
import { ONLY_HANDED_ON, standIn, webpackMerge } from './stand-ins';

export interface Evaluated {
  configs: unknown[];
  isList: boolean;
  isFunction: boolean;
  isPromise: boolean;
}

export interface Surroundings {
  /** The text to run in place of the file's, with the notes that it takes. */
  notes?: Notes;
  /** Gives packages to use in place of the real ones. */
  fakes?(): Record<string, unknown>;
  globals?: Record<string, unknown>;
}

interface Module {
  exports: unknown;
  /** Set for a file with a top-level `await`. */
  finished?: Promise<void>;
}

export const PACKAGE_NAME = /^(?:@[^/]+\/)?[^/]+/;
const LOCAL = /^[./\\]|^\w:[\\/]/;
/** Marks the `require` that an `import` has become. */
const IMPORTED = 'import:';
const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/** Turns any module into the body of a function. */
function compile(path: string, given: string): { code: string; awaits: boolean } {
  const { text, program, esm } = parseSource(path, given.replace(/^#!/, '//'));
  const nodes = nodesIn(program);
  const edits = nodes.flatMap((each) => {
    if (each.isMetaProperty() && each.node.meta.name === 'import') return replacing(each, '__meta');
    return each.key === 'source' && each.isStringLiteral() ? inserting(each.node.start! + 1, IMPORTED) : [];
  });
  const { code } = transformSync(rewrite(text, edits), {
    swcrc: false,
    isModule: esm,
    module: { type: 'commonjs', importInterop: 'none', strictMode: false },
    jsc: {
      target: 'esnext',
      parser: TYPESCRIPT.test(path)
        ? { syntax: 'typescript' }
        : { syntax: 'ecmascript', allowReturnOutsideFunction: true },
    },
  });
  return { code, awaits: nodes.some((each) => each.isAwaitExpression() && !each.getFunctionParent()) };
}

/** A CommonJS module is its own default export. */
function asImported(exports: unknown): unknown {
  if (!isObject(exports)) return { default: exports };
  const isModule = Reflect.get(exports, '__esModule') || Reflect.get(exports, Symbol.toStringTag) === 'Module';
  const get = (_: unknown, key: string | symbol): unknown => (key === 'default' ? exports : Reflect.get(exports, key));
  return isModule && Reflect.get(exports, 'default') !== undefined ? exports : new Proxy(exports, { get });
}

/** The `env` and `argv` that webpack's command gives a config which is a function. */
function flagsOf(run: Invocation): [object, object] {
  const given = envArgs(run).map((pair) => (pair.includes('=') ? pair.split(/=(.*)/s, 2) : [pair, true]));
  const building = watches(run) ? { WEBPACK_WATCH: true } : { WEBPACK_BUNDLE: true, WEBPACK_BUILD: true };
  const env = { ...(serves(run) ? { WEBPACK_SERVE: true } : building), ...(Object.fromEntries(given) as object) };
  const flags = run.args.flatMap((arg, index) => {
    const value = run.args[index + 1] ?? '-';
    const name = arg.replace(/^--?/, '').replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    return arg.startsWith('-') ? [[name, value.startsWith('-') || value]] : [];
  });
  const mode = flagValue(run, '--mode') ?? (run.args.includes('-p') ? 'production' : undefined);
  return [env, { ...(Object.fromEntries(flags) as object), mode, env }];
}

/** Runs old configs as a script would, but without making their plugins. */
export class Evaluator {
  /** The project's files that were run. */
  readonly files = new Set<string>();
  /** The environment variables that they asked for. */
  readonly variables = new Set<string>();
  private readonly compiled = new Map<string | Notes, ReturnType<typeof compile>>();

  constructor(private readonly site: Site) {}

  /** A config sees none of this shell's variables, so that no value of theirs ends up in the new file, unless it fails without. */
  async evaluate(file: string, run: Invocation, surroundings: Surroundings = {}): Promise<Evaluated> {
    const saved = { ...process.env };
    try {
      return await this.attempt(file, run, {}, surroundings).catch(() =>
        this.attempt(file, run, process.env, surroundings),
      );
    } catch (error) {
      const cause = String((error as Error).message ?? error);
      throw plainError(
        `${relativePath(this.site.root, file)} cannot be loaded as the script "${run.script}" runs it: ${cause}`,
      );
    } finally {
      // dotenv writes there.
      for (const name of Object.keys(process.env)) if (!(name in saved)) delete process.env[name];
    }
  }

  private processFor(run: Invocation, shell: object): object {
    const { name, version } = this.site.json;
    const byNpm = {
      npm_lifecycle_event: run.script,
      npm_package_name: name,
      npm_package_version: version,
      PWD: this.site.root,
    };
    const env = new Proxy(
      { ...shell, ...byNpm, ...(serves(run) && { WEBPACK_SERVE: 'true' }), ...run.variables },
      { get: (values, key) => (typeof key === 'string' && this.variables.add(key), Reflect.get(values, key)) },
    );
    const exit = (): never => {
      throw new Error('it ends the process.');
    };
    const argv = [process.execPath, resolve(this.site.root, 'node_modules/.bin', run.program), ...run.args];
    return Object.create(process, { env: { value: env }, argv: { value: argv }, exit: { value: exit } }) as object;
  }

  private async attempt(
    file: string,
    run: Invocation,
    shell: object,
    { notes, fakes, globals }: Surroundings,
  ): Promise<Evaluated> {
    const ownProcess = this.processFor(run, shell);
    const given: Record<string, unknown> = { ...fakes?.(), process: ownProcess };
    const loaded = new Map<string, Module>();
    const isOwn = (path: string): boolean => SCRIPT_FILE.test(path) && !NODE_MODULES.test(path);
    // The noted text may stand in the place of a file that it still imports.
    const main = notes ? notes.source.path : file;
    const textOf = (path: string, isMain: boolean): string =>
      isMain && notes ? notes.source.text : readFileSync(path, 'utf8');

    const load = (path: string, isMain = false): Module => {
      if (!isMain && loaded.has(path)) return loaded.get(path)!;
      const module: Module = { exports: {} };
      if (!isMain) loaded.set(path, module);
      if (!isMain || !notes) this.files.add(path);
      const real = createRequire(path);
      const own = (request: string): unknown => {
        if (request.startsWith(IMPORTED)) return asImported(own(request.slice(IMPORTED.length)));
        const name = request.replace(/^node:|\.js$/g, '');
        if (Object.hasOwn(given, name)) return given[name];
        if (name === 'module') return { ...(real(name) as object), createRequire: () => fake };
        const local = LOCAL.test(request) ? localFile(path, request) : undefined;
        return local && isOwn(local) ? load(local).exports : this.installed(real, request);
      };
      const fake = Object.assign(own, { resolve: (request: string) => this.locate(real, request) });
      const meta = { url: pathToFileURL(path).href, dirname: dirname(path), filename: path, resolve: fake.resolve };
      const scope = {
        ...{
          require: fake,
          module,
          exports: module.exports,
          process: ownProcess,
          __dirname: meta.dirname,
          __filename: path,
        },
        ...{ __meta: meta, __note: notes, ...globals },
      };
      const noted = isMain && notes;
      const { code, awaits } = memo(this.compiled, noted || path, () =>
        compile(path, noted ? noted.instrument() : textOf(path, false)),
      );
      // The block lets an ES module declare a `__dirname` or a `require` of its own.
      const body = new (awaits ? AsyncFunction : Function)(...Object.keys(scope), `{${code}\n}`);
      const result = body(...Object.values(scope)) as Promise<void>;
      if (awaits) module.finished = result;
      return module;
    };
    const visited = new Set<string>();
    const awaitImports = async (path: string, text: string): Promise<void> => {
      for (const each of localImports(path, text.replace(/\b(?:require|import)\(/g, ''))) {
        if (!isOwn(each) || visited.has(each)) continue;
        visited.add(each);
        await awaitImports(each, textOf(each, false));
        if (/\bawait\b/.test(textOf(each, false))) await load(each).finished;
      }
    };

    await awaitImports(main, textOf(main, true));
    const module = load(main, true);
    await module.finished;
    let { exports } = module;
    while (typeof exports === 'object' && exports && 'default' in exports) exports = exports.default;
    const flags = flagsOf(run);
    const call = (item: unknown): unknown => (typeof item === 'function' ? item(...flags) : item);
    const called = call(await exports);
    const result = await called;
    return {
      configs: (await Promise.all(toArray(result).map(call))).flat(),
      isList: Array.isArray(result),
      isFunction: typeof exports === 'function',
      isPromise: [exports, called].some((each) => each instanceof Promise),
    };
  }

  private locate(real: NodeJS.Require, request: string): string {
    try {
      return real.resolve(request);
    } catch (error) {
      const name = PACKAGE_NAME.exec(request)![0];
      if (name in this.site.declared || isReplacedPackage(name) || !this.site.installed)
        return resolve(this.site.root, 'node_modules', request);
      throw error;
    }
  }

  private installed(real: NodeJS.Require, request: string): unknown {
    if (isBuiltin(request) || LOCAL.test(request)) return real(request);
    const name = PACKAGE_NAME.exec(request)![0];
    if (name === 'webpack-merge') return webpackMerge;
    // Until the packages are installed, one that only another package brings along cannot be told from a misspelt one.
    const expected =
      name in this.site.declared || name === 'webpack' || isReplacedPackage(name) || !this.site.installed;
    if (ONLY_HANDED_ON.test(request) && expected) return standIn(request, '', () => real(request));
    try {
      real.resolve(request);
    } catch {
      if (!expected) throw new Error(`it needs "${name}", which is not installed. Install it, then run init again.`);
      return /^dotenv/.test(name)
        ? { config: () => ({ parsed: {} }), parse: () => ({}), expand: () => ({}) }
        : standIn(request);
    }
    return ONLY_HANDED_ON.test(request) ? standIn(request, '', () => real(request)) : real(request);
  }
}
