import { readFileSync } from 'node:fs';
import type { Message } from 'esbuild';
import type { Compilation } from 'webpack';
import type { Engine } from '../../engine/types';
import { addError } from '../../kit/compilation';
import { lineAt, sourceError } from '../../shared/errors';
import { isCss } from '../../shared/file-types';
import { isFile, NODE_MODULES } from '../../shared/util';
import { syntaxErrorIn } from './broken';
import { lowerSource } from './lowering/source';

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
  return modules.flatMap(
    (module) =>
      syntaxErrorIn(compiler.context, module.nameForCondition() ?? name, engine.css.contentOf(module) ?? '')?.message ??
      [],
  );
}

/** Lowers each emitted stylesheet: one pass per file, after CSS modules syntax is gone. */
export async function lowerFiles(compilation: Compilation, targets: readonly string[], engine: Engine): Promise<void> {
  const cache = compilation.getCache('PrefabLowerCss');
  const names = new Set([...compilation.chunks].flatMap((chunk) => [...chunk.files].filter(isCss)));
  const options = { targets, minify: false, sourceMap: Boolean(compilation.options.devtool) };

  const lower = async (name: string): Promise<void> => {
    const { source } = compilation.getAsset(name)!;
    const result = await cache.providePromise(name, cache.getLazyHashedEtag(source), async () => {
      const lowered = await lowerSource(compilation.compiler, name, source, options, true);
      const errors = lowered.unread.length ? findBroken(compilation, engine, name) : [];
      const warnings = errors.length
        ? []
        : lowered.unread.flatMap((message) => describe(compilation, engine, message) ?? []);
      return { source: lowered.source, errors, warnings };
    });
    compilation.updateAsset(name, result.source);
    for (const error of result.errors) addError(compilation, error);
    for (const warning of result.warnings) addError(compilation, warning, 'warnings');
  };
  await Promise.all(
    [...names].map((name) => lower(name).catch((error: Error) => addError(compilation, `${name}: ${error.message}`))),
  );
}
