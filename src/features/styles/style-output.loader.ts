import type { LoaderContext, PathData } from 'webpack';
import { delegate } from '../../engine/delegate';
import { executeStylesheet } from '../../engine/execute-stylesheet';
import { compilerOf, fromHere, readResource } from '../../engine/loader';
import { linkedPlace, withPublicPath } from '../../kit/loader';
import { classExports } from '../../shared/class-exports';
import { CSS_MODULE } from '../../shared/file-types';
import { isPlainUtf8 } from '../../shared/text';
import { withoutQuery } from '../../shared/util';
import { lowerItems } from './lower-items';
import { startEsbuild, type LowerOptions } from './lowering/lower';
import { chooseRoute, routeSettings, type Route, type RouteSettings, type StyleRequest } from './route';
import { compileAhead } from './style-language.loader';

export interface StyleOutputOptions extends LowerOptions {
  /** Whether this rule is for `new URL()` and `<link>`. */
  asFile: boolean;
  emit: boolean;
  purged: boolean;
  /** Whether `big-title` is also exported as `bigTitle`. */
  addsCamelCase: boolean;
  name: (data: PathData) => string;
}

const LANGUAGE_LOADER = require.resolve('./style-language.loader');

/** How both extractors write css-loader's names. A test in `styles/modules` fails if that changes. */
const EXTRACTED_NAMES = /^export default (\{.*\});$/m;

/** Sends a stylesheet on its route. Giving nothing sends it down the chain. */
export function pitch(this: LoaderContext<StyleOutputOptions>): Promise<string | undefined> | undefined {
  const [options, settings] = [this.getOptions(), routeSettings.get(this)];
  if (options.emit) startEsbuild();
  const request = { file: this.resourcePath, query: this.resourceQuery, dependency: options.asFile ? 'url' : 'esm' };
  const route = chooseRoute(request, settings);
  if (['file', 'text', 'sheet'].includes(route.name)) return toValue(this, options, route);
  if (route.open) return loadCompiled(this, request, settings);
  return route.sheet && settings.fast.load?.(this).then((source) => styleOutput.call(this, source));
}

/** Compiles Sass or Less, to see whether the result can take the fast route. The chain reports any error. */
async function loadCompiled(
  loader: LoaderContext<unknown>,
  request: StyleRequest,
  settings: RouteSettings,
): Promise<string | undefined> {
  const stages = loader.loaders.slice(loader.loaders.findIndex(({ path }) => path === LANGUAGE_LOADER));
  const bytes = await readResource(loader);
  if (!isPlainUtf8(bytes)) return undefined;
  loader.addDependency(loader.resourcePath);
  const source = bytes.toString().replace(/^\uFEFF/, '');
  const compiled = await delegate<[string]>(loader, compileAhead, stages[0]!.options as object, source).catch(() => []);
  const sheet =
    compiled[0] === undefined ? undefined : chooseRoute({ ...request, compiled: compiled[0] }, settings).sheet;
  const compiling = fromHere(loader, [...stages.map((stage) => stage.request), loader.resource].join('!'));
  return (
    sheet && settings.fast.loadCompiled!(`-!${compiling}`, sheet, settings.modules && CSS_MODULE.test(request.file))
  );
}

/** Without a hash, a linked `main.css` would take the name of the stylesheet of the entry `main`. */
function besideEntries(loader: LoaderContext<unknown>, pattern: string): string {
  const { entry } = compilerOf(loader).options;
  const clashes = (name: string): boolean => `/${withoutQuery(pattern)}`.endsWith(`/${name}.css`);
  return Object.keys(entry).some(clashes) ? pattern.replace(/\.css(?=$|[?#])/, '.linked.css') : pattern;
}

async function toValue(
  loader: LoaderContext<StyleOutputOptions>,
  options: StyleOutputOptions,
  route: Route,
): Promise<string> {
  const items = await executeStylesheet(loader);
  if (route.name === 'file') {
    const place = linkedPlace(loader, (data) => besideEntries(loader, options.name(data)));
    for (const item of items) item[1] = place.relink(item[1]);
    const source = await lowerItems(loader, items, { ...options, sourceMap: loader.sourceMap }, true);
    // The comment that names a map would change the final hash, which a server build has to arrive at too.
    const map = source.map() ?? undefined;
    return place.emit(source.source().toString(), { write: options.emit, map, rehash: !map || options.purged });
  }
  const code = (await lowerItems(loader, items, options)).source().toString();
  if (route.name === 'text') return `export default ${withPublicPath(code)};`;
  return `var sheet = typeof CSSStyleSheet === "undefined" ? undefined : new CSSStyleSheet();
if (sheet) sheet.replaceSync(${withPublicPath(code)});
export default sheet;`;
}

/** Gives the extractor's script the exports that every route has. */
export default function styleOutput(this: LoaderContext<StyleOutputOptions>, source: string): string {
  if (!source.startsWith('// extracted')) return source;
  return source.replace(EXTRACTED_NAMES, (_, names: string) =>
    classExports(JSON.parse(names) as Record<string, string>, this.getOptions().addsCamelCase),
  );
}
