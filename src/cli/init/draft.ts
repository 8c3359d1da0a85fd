import { overlay } from '../../shared/overlay';
import { isPlainObject } from '../../shared/schema';
import { print, pruned, type Call, type Tree } from './print';

/** The new config for one mode, while it is being worked out. */
export class Draft implements Call {
  options: Tree = {};
  webpack: Tree = {};
  /** The loaders and plugins that the old config had, by name. */
  readonly used = new Set<string>();

  set(options: Tree): void {
    this.options = overlay(this.options, options);
  }
}

/** Of these, what only production sets is meant for every build. */
const FOR_ALL = ['outDir', 'typeCheck', 'clean', 'copy', 'scripts', 'css', 'assets', 'splitting', 'fragments', 'html'];
const same = (a: unknown, b: unknown): boolean => print(a) === print(b);

/** What two trees share, and the rest of each. `joins` says that lists are merged by joining them. */
function split(a: Tree, b: Tree, joins: boolean): [Tree, Tree, Tree] {
  const parts: [Tree, Tree, Tree] = [{}, {}, {}];
  for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
    const [x, y] = [a[key], b[key]];
    let values: unknown[] = [undefined, x, y];
    if (same(x, y)) values = [x];
    else if (isPlainObject(x) && isPlainObject(y) && key !== 'entry') values = split(x, y, joins);
    else if (joins && Array.isArray(x) && Array.isArray(y)) {
      const shared = x.filter((item) => y.some((other) => same(item, other)));
      values = [shared, ...[x, y].map((items) => items.filter((item) => !shared.some((other) => same(item, other))))];
    }
    values.forEach((value, index) => (parts[index]![key] = value));
  }
  return parts;
}

/** One call for both modes, with their differences under `envs`. */
export function combine(production: Draft, development: Draft): Call {
  const { devServer: _, ...built } = pruned(production.options);
  const { devServer, ...served } = pruned(development.options);
  for (const key of FOR_ALL) if (built[key] !== undefined) served[key] = overlay(built[key], served[key]);
  const [options, ...ownOptions] = split(built, served, false);
  const [webpack, ...ownWebpack] = split(pruned(production.webpack), pruned(development.webpack), true);
  const envs = (['production', 'development'] as const).map((mode, index) => [
    mode,
    overlay(ownOptions[index], { fragments: { [`${mode}Only`]: ownWebpack[index] } }),
  ]);
  return { options: pruned({ ...options, devServer, envs: Object.fromEntries(envs) }), webpack: pruned(webpack) };
}
