import { readFileSync, statSync } from 'node:fs';
import type { RuleSetRule } from 'webpack';
import { matching, pathRequest } from '../../engine/rule-matching';
import type { FastRoute } from '../../engine/types';
import { channel } from '../../kit/loader';
import { flag } from '../../kit/rules';
import { readStylesheet, type Stylesheet } from '../../shared/css-parts';
import { CSS_MODULE } from '../../shared/file-types';
import { isPlainUtf8 } from '../../shared/text';

export interface Route {
  name: 'file' | 'text' | 'sheet' | 'style tags' | 'chain' | FastRoute['name'];
  reason: string;
  /** Given with a fast route. */
  sheet?: Stylesheet;
  /** Whether the answer may change once the file is compiled. */
  open?: boolean;
}

export interface StyleRequest {
  file: string;
  query: string;
  /** As rules name it: `esm`, `commonjs` or `url`. */
  dependency: string;
  /** What Sass or Less made of it. */
  compiled?: string;
}

/** What holds for every stylesheet of one compiler. */
export interface RouteSettings {
  extract: boolean;
  modules: boolean;
  fast: FastRoute;
  /** Why no stylesheet can take the fast route. */
  obstacle: string | undefined;
  /** The rules of the user and of plugins. */
  otherRules: RuleSetRule[];
}

export const routeSettings = channel<RouteSettings>('routes');

/** The rules ask about one file several times in a row. */
const recent = new Map<string, { version: string; sheet: Stylesheet | undefined }>();
const MAX_RECENT = 200;

/** Nothing for what a plugin supplies, or is not UTF-8. */
function read(file: string): Stylesheet | undefined {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  const version = `${stats.ctimeMs} ${stats.size}`;
  if (recent.get(file)?.version !== version) {
    if (recent.size > MAX_RECENT) recent.clear();
    const bytes = readFileSync(file);
    recent.set(file, { version, sheet: isPlainUtf8(bytes) ? readStylesheet(bytes.toString()) : undefined });
  }
  return recent.get(file)!.sheet;
}

/** The one place that says which way a stylesheet goes. docs/styles.md lists the routes. */
export function chooseRoute({ file, query, dependency, compiled }: StyleRequest, settings: RouteSettings): Route {
  if (dependency === 'url' || flag('url').test(query)) return { name: 'file', reason: 'it is wanted by its URL' };
  if (flag('inline').test(query)) return { name: 'text', reason: 'it is imported with ?inline' };
  if (flag('sheet').test(query)) return { name: 'sheet', reason: 'it is imported as a CSSStyleSheet' };
  if (!settings.extract) return { name: 'style tags', reason: '"css.extract" is false' };

  const { fast, obstacle, otherRules } = settings;
  const chain = (reason: string): Route => ({ name: 'chain', reason });
  if (obstacle) return chain(obstacle);
  if (query) return chain('it has a query');
  const compiles = fast.loadCompiled && /\.(?:s[ac]ss|less)$/.test(file);
  if (!compiles && !file.endsWith('.css')) return chain('it is not plain CSS');
  if (fast.takes?.includes(dependency) === false) return chain('it is not imported with `import`');
  const others = matching({ rules: otherRules }, { ...pathRequest(file), resourceQuery: '', dependency });
  if (others.some((rule) => rule.use ?? rule.loader ?? rule.type))
    return chain('a rule of yours or of a plugin takes it');
  if (compiles && compiled === undefined)
    return { name: 'chain', reason: `it is not plain CSS (${fast.name}, if what it compiles to is usual)`, open: true };
  const sheet = compiled === undefined ? read(file) : readStylesheet(compiled);
  if (!sheet?.whole) return chain(sheet ? 'it leaves something open' : 'it is no UTF-8 file');
  const unusual = fast.obstacle(sheet, settings.modules && CSS_MODULE.test(file));
  if (unusual) return chain(`it has ${unusual}`);
  return { name: fast.name, reason: 'all that it uses is known to come out as from the chain', sheet };
}
