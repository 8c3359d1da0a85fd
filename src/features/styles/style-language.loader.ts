import { extname, join } from 'node:path';
import type { LoaderContext } from 'webpack';
import { compilationOf, compilerOf } from '../../engine/loader';
import { sourceError } from '../../shared/errors';
import { glob } from '../../shared/glob';
import { memo, type SourceMap } from '../../shared/util';
import type { LessOptions, SassOptions } from './options';
import { compileLess, compileSass, type Compiled } from './preprocessors';
import { rebaseUrls } from './urls';

export interface StyleLanguageOptions {
  keepsUrls: boolean;
  sass: SassOptions;
  less: LessOptions;
  themes: Record<string, string>;
}

type Loader = LoaderContext<StyleLanguageOptions>;

export function languageOf(path: string, query: string): string {
  const parameters = new URLSearchParams(query);
  return (parameters.has('vue') ? (parameters.get('lang') ?? 'css') : extname(path).slice(1)).toLowerCase();
}

function themePrelude(loader: Loader, themes: Record<string, string>): string {
  const name = new URLSearchParams(loader.resourceQuery).get('theme');
  if (name === null) return '';
  if (Object.hasOwn(themes, name)) return themes[name]!;
  const known = Object.keys(themes).join(', ') || 'none';
  throw sourceError(
    loader.rootContext,
    loader.resourcePath,
    `there is no theme "${name}". Add it to "css.themes", which has: ${known}.`,
  );
}

/** On one line, a prelude leaves the file's line numbers alone. */
const oneLine = (prelude: string): string =>
  prelude.replace(/("[^"\n]*"|'[^'\n]*'|url\([^)]*\)|\/\*[^]*?\*\/)|\/\/.*/g, '$1').replace(/\s*\n\s*/g, ' ');

async function compile(loader: Loader, source: string, given: SourceMap | undefined): Promise<Compiled> {
  const { sass, less, themes } = loader.getOptions();
  const language = languageOf(loader.resourcePath, loader.resourceQuery);
  const theme = themePrelude(loader, themes);
  if (!/^(?:scss|sass|less)$/.test(language)) return [oneLine(theme) + source, given];

  const { additionalData = '' } = language === 'less' ? less : sass;
  if (typeof additionalData === 'function') source = await additionalData(source, loader);
  const lines = [typeof additionalData === 'string' ? additionalData : '', theme]
    .filter(Boolean)
    .map((text) => `${text}\n`)
    .join('');
  // The indented syntax allows one statement per line and no more.
  const prelude = language === 'sass' ? lines : oneLine(lines);
  const shift = { lines: prelude.split('\n').length - 1, columns: language === 'sass' ? 0 : prelude.length };

  const [css, map] = await (language === 'less'
    ? compileLess(loader, prelude + source, shift, less)
    : compileSass(loader, prelude + source, shift, language === 'sass', sass));
  return [
    map && !loader.getOptions().keepsUrls ? rebaseUrls(loader, css, map) : css,
    loader.sourceMap ? map : undefined,
  ];
}

/** What was compiled to choose a route, kept for the module that then needs it. */
const ahead = new WeakMap<object, Map<string, (loader: Loader) => Compiled>>();
const aheadOf = (loader: Loader) => memo(ahead, compilationOf(loader), () => new Map());

export async function compileAhead(this: LoaderContext<unknown>, source: unknown): Promise<void> {
  const loader = this as Loader;
  const result = await compile(loader, source as string, undefined);
  const [files, missing] = [loader.getDependencies(), loader.getMissingDependencies()];
  aheadOf(loader).set(loader.resource, (next: Loader) => {
    for (const file of files) next.addDependency(file);
    for (const file of missing) next.addMissingDependency(file);
    return result;
  });
  loader.async()(null, result[0]);
}

async function takeOrCompile(loader: Loader, source: string, map: SourceMap | undefined): Promise<Compiled> {
  const kept = aheadOf(loader).get(loader.resource);
  aheadOf(loader).delete(loader.resource);
  return kept?.(loader) ?? compile(loader, source, map);
}

const lastRead = new Map<string, string[]>();

/** When Sass fails, it does not say which partials it has read. The cure may be in any of them. */
function watchSuspects(loader: Loader): void {
  if (!compilerOf(loader).watchMode) return;
  const own = glob(loader.rootContext, '**/*.{scss,sass,less}').map((file) => join(loader.rootContext, file));
  for (const file of [...(lastRead.get(loader.resource) ?? []), ...own]) loader.addDependency(file);
}

/**
 * Runs sass-loader or less-loader, whichever the file needs. css-loader sends `@import` and `composes` through the
 * importer's own loaders, so the language has to be chosen here and not by the rule.
 */
export default function styleLanguage(this: Loader, source: string, map?: SourceMap): void {
  const done = this.async();
  takeOrCompile(this, source, map).then(
    (result) => {
      if (compilerOf(this).watchMode) lastRead.set(this.resource, this.getDependencies());
      done(null, ...result);
    },
    (error: Error) => {
      watchSuspects(this);
      done(error);
    },
  );
}
