import { readFileSync } from 'node:fs';
import type { Message } from 'esbuild';
import type { Asset, Compilation, Compiler, sources } from 'webpack';
import { replaceIn } from '../../engine/replace';
import { STAGES } from '../../engine/stages';
import type { Engine } from '../../engine/types';
import { addError, publicPathOf, textOf, updateInfo } from '../../kit/compilation';
import { PUBLIC_PATH, wayToRoot } from '../../kit/loader';
import { lineAt, sourceError } from '../../shared/errors';
import { isCss, SCRIPT_FILE } from '../../shared/file-types';
import { digest, isFile, memo, NODE_MODULES, once } from '../../shared/util';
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

/** Where the bundler does not know of a stylesheet's URLs, they start with a stand-in until its own name is known. */
const relinked = (compilation: Compilation, { name, source }: Asset, css: string): sources.Source =>
  replaceIn(compilation.compiler, source, PUBLIC_PATH, () => publicPathOf(compilation) || wayToRoot(name), css);

interface Result {
  source: sources.Source;
  warnings: string[];
}

async function lowerAsset(
  compilation: Compilation,
  engine: Engine,
  asset: Asset,
  css: string,
  options: LowerOptions,
): Promise<Result> {
  const { source, unread } = await lowerSource(
    compilation.compiler,
    asset.name,
    relinked(compilation, asset, css),
    options,
    true,
  );
  return { source, warnings: unread.flatMap((message) => describe(compilation, engine, message) ?? []) };
}

type Recent = { hash: string; text: string; result: Result };

/** Under watch, each file as it was last lowered. Asking Rspack for a large one again would add half to a hot update. */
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
  // A plugin may have made another stylesheet of one of these.
  for (const { name, info } of compilation.getAssets()) {
    const chunk = names.get(info.derivedFrom as string);
    if (chunk) names.set(name, chunk);
  }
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
    const sameHash = Boolean(hash) && untouched && last?.hash === hash;
    // A chunk's hash may also change with its scripts.
    const sameText = (): boolean => onlyScriptsChanged && last?.text === text();
    const unchanged = last !== undefined && (sameHash || sameText());
    const result = unchanged
      ? last.result
      : await cache.providePromise(name, `${hash} ${digest(text(), 32)}`, () =>
          lowerAsset(compilation, engine, asset, text(), options),
        );
    compilation.updateAsset(name, result.source);
    if (options.minify) updateInfo(compilation, name, { minimized: true });
    if (unchanged) last.hash = hash;
    // As the bundler holds it, the source costs nothing to hand over again.
    else if (compiler.watchMode)
      recent.set(name, { hash, text: text(), result: { ...result, source: compilation.getAsset(name)!.source } });
    for (const warning of result.warnings) addError(compilation, warning, 'warnings');
  };
  await Promise.all(
    [...names.keys()].map((name) =>
      lower(name).catch((error: Error) => addError(compilation, `${name}: ${error.message}`)),
    ),
  );
}
