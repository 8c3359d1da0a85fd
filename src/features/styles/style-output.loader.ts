import type { LoaderContext, PathData } from 'webpack';
import type { Engine } from '../../engine/types';
import { emitLinked, withPublicPath } from '../../kit/loader';
import { flag } from '../../kit/rules';
import { executeStylesheet } from './execute';
import { lowerCss } from './lower';

export interface StyleOutputOptions {
  targets: readonly string[];
  minify: boolean;
  /** Whether every request is answered as `?url` is. */
  asFile: boolean;
  /** How many loaders stand between this one and css-loader. */
  extractors: number;
  /** Given where nothing in the chain changes a plain CSS file before css-loader. */
  shortcut?: Engine['css']['shortcut'];
  emit: boolean;
  name: (data: PathData) => string;
}

const LAST_LOADER = require.resolve('./style-language.loader');
const DEFAULT_IN_CLASS_MAP = /^(export default \{.*)"_default": (\w+)/m;
const AS_VALUE = flag('inline', 'sheet', 'url');

/** Answers `?inline`, `?sheet` and `?url`, for which the stylesheet must not reach the page by itself. */
export function pitch(this: LoaderContext<StyleOutputOptions>): Promise<string | undefined> | undefined {
  const options = this.getOptions();
  if (options.asFile || AS_VALUE.test(this.resourceQuery)) return toValue(this, options);
  // A query, or a loader that another rule stacked on, may change the text.
  const plain = !this.resourceQuery && this.resourcePath.endsWith('.css') && this.loaders.at(-1)!.path === LAST_LOADER;
  return plain ? options.shortcut?.(this).then((script) => script && styleOutput(script)) : undefined;
}

async function toValue(loader: LoaderContext<StyleOutputOptions>, options: StyleOutputOptions): Promise<string> {
  const asFile = options.asFile || flag('url').test(loader.resourceQuery);
  const { items } = await executeStylesheet(loader, options.extractors);
  // An @import of an external URL only counts before every rule.
  items.sort((a, b) => Number(b[1].startsWith('@import url(')) - Number(a[1].startsWith('@import url(')));
  for (const item of items) item[3] = undefined;
  const { code } = lowerCss(loader.resourcePath, items.toString(), { ...options, charset: asFile });

  if (asFile) return emitLinked(loader, code, options.name, options.emit);
  if (flag('inline').test(loader.resourceQuery)) return `export default ${withPublicPath(code)};`;
  return `var sheet = typeof CSSStyleSheet === "undefined" ? undefined : new CSSStyleSheet();
if (sheet) sheet.replaceSync(${withPublicPath(code)});
export default sheet;`;
}

/** css-loader exports a class called `default` as `_default`. The class map gets it under its own name too. */
export default function styleOutput(source: string): string {
  return source.replace(DEFAULT_IN_CLASS_MAP, '$1"default": $2, "_default": $2');
}
