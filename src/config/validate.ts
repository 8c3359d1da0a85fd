import type { Filenames, LibraryOptions } from '../kit/project';
import * as is from '../shared/schema';
import type { Options } from './options';
import { builtIns } from './registry';

const filenames: is.Shape<Filenames> = { js: is.name, css: is.name, chunk: is.name, cssChunk: is.name, asset: is.name };

const library: is.Shape<LibraryOptions> = {
  name: is.name,
  format: is.oneOf('esm', 'cjs', 'umd'),
  globals: is.recordOf(is.name),
  declarations: is.boolean,
  preserveModules: is.boolean,
};

const shared: Record<string, is.Check> = {
  entry: is.either(is.name, is.arrayOf(is.name), is.anyObject, is.callback),
  outDir: is.name,
  publicPath: is.string,
  devtool: is.either(
    is.oneOf(false),
    is.where('a webpack devtool name', (value) => /^eval$|source-map/.test(String(value))),
  ),
  filenames: is.object(filenames),
  library: is.object(library),
  fragments: is.recordOf(is.either(is.oneOf(false), is.anyObject, is.callback)),
  ...Object.fromEntries(
    [...builtIns].map(([name, { shape }]) => [name, is.either(is.boolean, is.object({ ...shape }))]),
  ),
};

const topLevelOnly = is.where('set at the top level (an envs entry cannot hold it)', () => false);

const env = is.object({
  ...shared,
  extends: is.name,
  mode: is.oneOf('development', 'production'),
  ...Object.fromEntries(['env', 'envs', 'kind', 'root'].map((key) => [key, topLevelOnly])),
});

const options = is.object({
  ...shared,
  env: is.name,
  envs: is.recordOf(env),
  kind: is.oneOf('app', 'library', 'ssr'),
  root: is.name,
});

const PLAIN_WEBPACK = ['plugins', 'module', 'resolve', 'output', 'optimization', 'externals', 'target'];

export function validateLayer(layer: Options | undefined): void {
  const keys = is.isPlainObject(layer) ? Object.keys(layer) : [];
  const plain = keys.find((key) => PLAIN_WEBPACK.includes(key));
  if (plain) is.fail(`unknown option "${plain}". Plain webpack goes on top: merge(createConfig(), { ${plain}: … }).`);
  if (keys.includes('mode'))
    is.fail('unknown option "mode". Choose a preset with "env", or set "mode" in an "envs" entry.');
  is.check(options, layer, '');
}
