import type { Filenames } from '../kit/context';
import { isCall, type FragmentDefinition } from '../kit/fragment';
import type { LibraryOptions } from '../kit/project';
import * as is from '../shared/schema';
import type { SchemaIssue } from '../shared/standard-schema';
import type { Layer } from './options';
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
  bundlePackages: is.either(is.boolean, is.arrayOf(is.name)),
  fragments: is.recordOf(is.either(is.oneOf(false), is.anyObject, is.callback, is.where('a defined fragment', isCall))),
  ...Object.fromEntries(
    [...builtIns].map(([name, { schema = is.object({}) }]) => [name, is.either(is.boolean, schema as is.Check)]),
  ),
};

const PLAIN_WEBPACK = ['plugins', 'module', 'resolve', 'output', 'optimization', 'externals', 'target'];

/** Options, a list of layers, or nothing. */
function layerOf(shape: Record<string, is.Check>): is.Check {
  const options = is.object(shape);
  const layer: is.Check = {
    expected: 'an object of options, a list of layers, or false',
    accepts: (value) => value === false || value === null || Array.isArray(value) || options.accepts(value),
    inner(value: object | false | null, path) {
      if (Array.isArray(value)) return value.forEach((inner) => is.check(layer, inner, path));
      const keys = Object.keys(value || {});
      const plain = keys.find((key) => PLAIN_WEBPACK.includes(key));
      if (plain)
        is.fail(`unknown option "${plain}". Plain webpack goes on top: merge(createConfig(), { ${plain}: … }).`);
      if (keys.includes('mode') && !shape.mode)
        is.fail('unknown option "mode". Choose a preset with "env", or set "mode" in an "envs" entry.');
      if (value) is.check(options, value, path);
    },
  };
  return layer;
}

function entryOf(key: string, more: Record<string, is.Check> = {}): is.Check {
  const topLevelOnly = is.where(`set at the top level (${key} entry cannot hold it)`, () => false);
  const refused = ['env', 'envs', 'hosts', 'kind', 'root'].map((name) => [name, topLevelOnly]);
  return layerOf({ ...shared, ...more, ...(Object.fromEntries(refused) as object) });
}

const host = entryOf('a hosts');

const topLevel = layerOf({
  ...shared,
  env: is.name,
  envs: is.recordOf(entryOf('an envs', { extends: is.name, mode: is.oneOf('development', 'production') })),
  hosts: is.object({ jest: host, vitest: host, storybook: host }),
  kind: is.oneOf('app', 'library', 'ssr', 'node'),
  root: is.name,
});

export function validateLayer(layer: Layer): void {
  if ([layer].flat(Infinity as 1).some((each) => typeof each === 'function'))
    is.fail('a layer is a function. Call it, as in createConfig(wordpress()).');
  is.check(topLevel, layer, '');
}

/** `"notice.links[0].url": Invalid URL` */
function describe({ name, defaults = {} }: FragmentDefinition, { message, path = [] }: SchemaIssue): string {
  const keys = path.map((step) => (typeof step === 'object' ? step.key : step));
  const option = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  const [first = ''] = keys.map(String);
  const meant = first in defaults ? undefined : Object.keys(defaults).find((known) => is.isSlipFor(first, known));
  return `"${name}${option}": ${message}${meant ? `. Did you mean "${name}.${meant}"?` : ''}`;
}

/** Gives what the fragment's schema makes of its folded options. */
export function checkOptions(definition: FragmentDefinition, options: object): object {
  const result = definition.schema?.['~standard'].validate(options) ?? { value: options };
  if ('then' in result) is.fail(`the schema of "${definition.name}" is asynchronous, and createConfig cannot wait.`);
  if (result.issues) is.fail(result.issues.map((issue) => describe(definition, issue)).join('\n'));
  return result.value as object;
}
