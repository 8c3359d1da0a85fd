import type { Compiler } from 'webpack';
import { isPlainObject } from '../../shared/schema';
import { digest, escapeRequest } from '../../shared/util';
import { namesIn } from '../definitions';
import type { Definitions, Varies } from '../types';
import { beforeFirstBuild, own } from './compiler';
import { liveDefinitions } from './definitions.loader';

const LOADER = escapeRequest(require.resolve('./definitions.loader'));

/** Rspack has no list of definitions, so these are the arguments of the config's own DefinePlugins and EnvironmentPlugins. */
export const namesDefinedByPlugins = ({ options }: Compiler): Set<string> =>
  new Set(
    options.plugins.flatMap((plugin) => {
      const {
        name,
        _args: [given] = [],
        keys,
        defaultValues,
      } = Object(plugin) as { name?: string; _args?: unknown[]; keys?: string[]; defaultValues?: object };
      if (name === 'DefinePlugin' && isPlainObject(given)) return namesIn(given);
      return keys && defaultValues ? keys.map((key) => `process.env.${key}`) : [];
    }),
  );

/** webpack adds these two to `import.meta.env` by itself. */
function withWebpacksEnv(compiler: Compiler, definitions: Definitions): Definitions {
  const { output, optimization } = compiler.options;
  const env = definitions['import.meta.env'];
  if (typeof env !== 'object' || !optimization.nodeEnv) return definitions;
  const base =
    typeof output.publicPath === 'string' && !['auto', ''].includes(output.publicPath) ? output.publicPath : '/';
  const taken = namesDefinedByPlugins(compiler);
  const added = Object.entries({ NODE_ENV: optimization.nodeEnv, BASE_URL: base })
    .filter(([name]) => !taken.has(`import.meta.env.${name}`))
    .map(([name, value]) => [name, JSON.stringify(value)]);
  return { ...definitions, 'import.meta.env': { ...Object.fromEntries(added), ...env } };
}

/** What stays a constant, and the expressions that a module has to provide. */
function split(definitions: Definitions, varies: Varies): [fixed: Definitions, live: string[]] {
  const fixed: Definitions = {};
  const live: string[] = [];
  for (const [name, value] of Object.entries(definitions)) {
    if (typeof value === 'string' && !varies(name.split('.').at(-1)!)) fixed[name] = value;
    else live.push(name);
    for (const [member, code] of typeof value === 'string' ? [] : Object.entries(value))
      if (!varies(member)) fixed[`${name}.${member}`] = code;
  }
  return [fixed, live];
}

/** Rspack's DefinePlugin reads its values once. So under watch, those that may change come from a module. */
export function define(compiler: Compiler, read: (taken: Set<string>) => Definitions, varies?: Varies): void {
  const { rspack, options } = own(compiler);
  const current = (): Definitions => withWebpacksEnv(compiler, read(namesDefinedByPlugins(compiler)));
  beforeFirstBuild(compiler, () => {
    const [fixed, live] = compiler.watchMode && varies ? split(current(), varies) : [current(), []];
    new rspack.DefinePlugin(fixed).apply(own(compiler));
    if (options.cache && options.cache.type === 'persistent')
      options.cache.version += digest(JSON.stringify([fixed, live]), 8);
    if (!live.length) return;
    const provided = live.map((name) => [name, [`!!${LOADER}!${LOADER}`, name]]);
    new rspack.ProvidePlugin(Object.fromEntries(provided)).apply(own(compiler));
    compiler.hooks.thisCompilation.tap('PrefabDefine', () => void liveDefinitions.set(compiler, current()));
  });
}
