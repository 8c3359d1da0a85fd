import type { LoaderContext, PathData } from 'webpack';
import { compilerOf } from '../../engine/loader';
import type { Engine } from '../../engine/types';
import { linkedPlace, withPublicPath } from '../../kit/loader';
import { flag } from '../../kit/rules';
import { withoutQuery } from '../../shared/util';
import { executeStylesheet, lowerItems } from './execute';
import { startEsbuild } from './lowering/lower';

export interface StyleOutputOptions {
  targets: readonly string[];
  minify: boolean;
  /** Whether every request is answered as `?url` is. */
  asFile: boolean;
  modules: boolean;
  /** How many loaders stand between this one and css-loader. */
  extractors: number;
  /** Given where nothing in the chain changes a plain CSS file before css-loader. */
  shortcut?: Engine['css']['shortcut'];
  emit: boolean;
  purged: boolean;
  name: (data: PathData) => string;
}

const LAST_LOADER = require.resolve('./style-language.loader');
const DEFAULT_IN_CLASS_MAP = /^(export default \{.*)"_default": (\w+)/m;
export const AS_VALUE = flag('inline', 'sheet', 'url');

/** Answers `?inline`, `?sheet` and `?url`, for which the stylesheet must not reach the page by itself. */
export function pitch(this: LoaderContext<StyleOutputOptions>): Promise<string | undefined> | undefined {
  const options = this.getOptions();
  if (options.emit) startEsbuild();
  if (options.asFile || AS_VALUE.test(this.resourceQuery)) return toValue(this, options);
  // A query, or a loader that another rule stacked on, may change the text.
  const plain = !this.resourceQuery && this.resourcePath.endsWith('.css') && this.loaders.at(-1)!.path === LAST_LOADER;
  return plain ? options.shortcut?.(this).then((script) => script && styleOutput(script)) : undefined;
}

/** Without a hash, a linked `main.css` would take the name of the stylesheet of the entry `main`. */
function besideEntries(loader: LoaderContext<unknown>, pattern: string): string {
  const { entry } = compilerOf(loader).options;
  const clashes = (name: string): boolean => `/${withoutQuery(pattern)}`.endsWith(`/${name}.css`);
  return Object.keys(entry).some(clashes) ? pattern.replace(/\.css(?=$|[?#])/, '.linked.css') : pattern;
}

async function toValue(loader: LoaderContext<StyleOutputOptions>, options: StyleOutputOptions): Promise<string> {
  const asFile = options.asFile || flag('url').test(loader.resourceQuery);
  const { items } = await executeStylesheet(loader, options.extractors);
  if (asFile) {
    const place = linkedPlace(loader, (data) => besideEntries(loader, options.name(data)));
    for (const item of items) item[1] = place.relink(item[1]);
    const source = await lowerItems(loader, items, { ...options, sourceMap: loader.sourceMap }, true);
    // The comment that names a map would change the final hash, which a server build has to arrive at too.
    const map = source.map() ?? undefined;
    return place.emit(source.source().toString(), { write: options.emit, map, rehash: !map || options.purged });
  }
  const code = (await lowerItems(loader, items, options)).source().toString();
  if (flag('inline').test(loader.resourceQuery)) return `export default ${withPublicPath(code)};`;
  return `var sheet = typeof CSSStyleSheet === "undefined" ? undefined : new CSSStyleSheet();
if (sheet) sheet.replaceSync(${withPublicPath(code)});
export default sheet;`;
}

/** css-loader exports a class called `default` as `_default`. The class map gets it under its own name too. */
export default function styleOutput(source: string): string {
  return source.replace(DEFAULT_IN_CLASS_MAP, '$1"default": $2, "_default": $2');
}
