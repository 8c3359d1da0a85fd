import { readFileSync } from 'node:fs';
import type { Message } from 'esbuild';
import type { Asset, Compilation, Compiler, Module, sources } from 'webpack';
import { STAGES } from '../../engine/stages';
import type { Engine } from '../../engine/types';
import { addError, textOf, updateInfo } from '../../kit/compilation';
import { lineAt, sourceError } from '../../shared/errors';
import { isCss, SCRIPT_FILE } from '../../shared/file-types';
import { digest, isFile, memo, NODE_MODULES, once } from '../../shared/util';
import { syntaxErrorIn } from './broken';
import type { LowerOptions } from './lowering/lower';
import { lowerSource } from './lowering/source';

/** The plugins that are known not to change a stylesheet before it is lowered. */
const LEAVES_STYLES = /^(?:Prefab[A-Z]|(?:HotModuleReplacement|PersistentChildCompilerSingleton)Plugin$)/;
const OLD_HACK = /(?:^|[{;\s])\*[a-z-]+\s*:|\\[09]/;

/** Finds the user's file that holds something unreadable. Old hacks, and whatever is in a package, pass quietly. */
function describe(compilation: Compilation, engine: Engine, { location, text: message }: Message): string | undefined {
  const snippet = location?.lineText.trim();
  if (!snippet || OLD_HACK.test(snippet)) return undefined;
  const file = [...compilation.modules]
    .find((module) => engine.css.contentOf(module)?.includes(snippet))
    ?.nameForCondition();
  if (!file || NODE_MODULES.test(file) || !isFile(file)) return undefined;
  const text = readFileSync(file, 'utf8');
  const offset = text.indexOf(snippet);
  const cause = `${message}. It was left as it is, and browsers may ignore it${offset < 0 ? `: ${snippet.slice(0, 100)}` : '.'}`;
  return sourceError(compilation.compiler.context, file, cause, offset < 0 ? {} : { line: lineAt(text, offset) }, text)
    .message;
}

/** Looks through the stylesheets behind one emitted file. */
function findBroken({ chunks, chunkGraph, compiler }: Compilation, engine: Engine, name: string): string[] {
  const modules = [...chunks]
    .filter(({ files }) => files.has(name))
    .flatMap((chunk) => [...(chunkGraph.getChunkModulesIterableBySourceType(chunk, 'css') ?? [])]);
  // Scope hoisting wraps several modules in one.
  return modules
    .flatMap((module) => (module as { modules?: Module[] }).modules ?? module)
    .flatMap(
      (module) =>
        syntaxErrorIn(compiler.context, module.nameForCondition() ?? name, engine.css.contentOf(module) ?? '')
          ?.message ?? [],
    );
}

interface Result {
  source: sources.Source;
  errors: string[];
  warnings: string[];
}

async function lowerAsset(
  compilation: Compilation,
  engine: Engine,
  { name, source }: Asset,
  options: LowerOptions,
): Promise<Result> {
  const lowered = await lowerSource(compilation.compiler, name, source, options, true);
  const errors = lowered.unread.length ? findBroken(compilation, engine, name) : [];
  const warnings = errors.length
    ? []
    : lowered.unread.flatMap((message) => describe(compilation, engine, message) ?? []);
  return { source: lowered.source, errors, warnings };
}

type Recent = { hash: string; text: string; result: Result };

/** Under watch, each file as it was last lowered. Asking the bundler for a large one takes as long as the rest of a rebuild. */
const recents = new WeakMap<Compiler, Map<string, Recent>>();

/** The compilers whose stylesheets esbuild is going to minify anyway, which the same pass can then do. */
export const minifiesWithEsbuild = new WeakSet<Compiler>();

/** Lowers each emitted stylesheet: one pass per file, after CSS modules syntax is gone. */
export async function lowerFiles(compilation: Compilation, targets: readonly string[], engine: Engine): Promise<void> {
  const { compiler } = compilation;
  const recent = memo(recents, compiler, () => new Map<string, Recent>());
  const onlyScriptsChanged = [...(compiler.modifiedFiles ?? [])].every((file) => SCRIPT_FILE.test(file));
  const cache = compilation.getCache('PrefabLowerCss');
  const names = new Map(
    [...compilation.chunks].flatMap((chunk) => [...chunk.files].filter(isCss).map((name) => [name, chunk])),
  );
  const options = {
    targets,
    minify: minifiesWithEsbuild.has(compiler),
    sourceMap: Boolean(compilation.options.devtool),
  };
  const untouched = compilation.hooks.processAssets.taps.every(
    ({ name, stage = 0 }) => stage >= STAGES.processAssets.lowerCss || LEAVES_STYLES.test(name),
  );

  const lower = async (name: string): Promise<void> => {
    const asset = compilation.getAsset(name)!;
    const hash = Object.entries(names.get(name)!.contentHash)
      .filter(([type]) => type.startsWith('css'))
      .join();
    const last = recent.get(name);
    const text = once(() => textOf(asset));
    // A chunk's hash may also change with its scripts.
    const unchanged =
      last && ((hash && untouched && last.hash === hash) || (onlyScriptsChanged && last.text === text()));
    const result = unchanged
      ? last.result
      : await cache.providePromise(name, `${hash} ${digest(text(), 32)}`, () =>
          lowerAsset(compilation, engine, asset, options),
        );
    compilation.updateAsset(name, result.source);
    if (options.minify) updateInfo(compilation, name, { minimized: true });
    if (unchanged) last.hash = hash;
    // As the bundler holds it, the source costs nothing to hand over again.
    else if (compiler.watchMode)
      recent.set(name, { hash, text: text(), result: { ...result, source: compilation.getAsset(name)!.source } });
    for (const error of result.errors) addError(compilation, error);
    for (const warning of result.warnings) addError(compilation, warning, 'warnings');
  };
  await Promise.all(
    [...names.keys()].map((name) =>
      lower(name).catch((error: Error) => addError(compilation, `${name}: ${error.message}`)),
    ),
  );
}
