const { build, project } = require('../support');

const webpack = globalThis.worker.require('webpack');
const { createConfig } = globalThis.worker.require('../..');

/** One value of each kind that a flag takes. */
function samplesOf({ configs }) {
  const SAMPLES = { boolean: [true, false], number: [1], string: ['a'], path: ['/a'], RegExp: ['/a/'], reset: [true] };
  return configs.flatMap(({ type, values }) => values ?? SAMPLES[type] ?? []);
}

function isValid(config, flags, name, value) {
  try {
    if (webpack.cli.processArguments(flags, config, { [name]: value })) return false;
    webpack.validate(config);
    return true;
  } catch {
    return false;
  }
}

test.each(['app', 'library'])("each of webpack's flags that is valid by itself is valid on a config for %s", (kind) => {
  const flags = webpack.cli.getArguments();
  const root = project({}).dir;
  const { plugins: _, ...base } = createConfig({ kind, root, env: 'production' });
  const copy = () => require('webpack-merge').merge({}, base);
  // Only a flag that reaches into something that the preset sets can clash. A library's type has no UMD names beside it.
  const reaches = ([name, { configs }]) => {
    const [first, second] = configs[0].path.replace('[]', '').split('.');
    return (
      first in base &&
      (first === 'cache' || typeof base[first] !== 'object' || second in base[first]) &&
      !name.startsWith('output-library')
    );
  };
  const settings = Object.entries(flags)
    .filter(reaches)
    .flatMap(([name, flag]) => samplesOf(flag).map((value) => [name, value]));
  expect(settings.length).toBeGreaterThan(100);
  const broken = settings.filter(
    ([name, value]) => !isValid(copy(), flags, name, value) && isValid({}, flags, name, value),
  );
  expect(broken).toEqual([]);
});

test.each([
  { cache: { type: 'memory' } },
  { cache: { type: 'memory', maxGenerations: 1 } },
  { cache: true },
  { cache: { type: 'filesystem', compression: 'gzip', maxAge: 1000 } },
  { dotenv: true },
  { dotenv: { prefix: 'PUBLIC_' } },
  { optimization: { minimize: { css: { comments: 'all' } } } },
  { optimization: { splitChunks: false, runtimeChunk: false } },
  { optimization: { splitChunks: { chunks: 'all' }, nodeEnv: false } },
  { module: { parser: { asset: { dataUrlCondition: { maxSize: 1 } } } } },
  { output: { library: 'Shop' } },
  { output: { clean: true } },
  { target: ['web', 'es2020'] },
  { performance: { hints: 'warning' } },
  { resolve: { tsconfig: false } },
  { snapshot: { managedPaths: ['/nowhere'] } },
  { stats: 'errors-only' },
])('%j builds when it is merged in', async (setting) => {
  const files = {
    '.env': 'PUBLIC_A=1',
    'src/a.css': 'a { top: 0 }',
    'src/index.js': "import './a.css'; globalThis.result = [import.meta.env.PUBLIC_A, process.env.PUBLIC_A];",
  };
  const site = await build(files, `merge(createConfig({ cache: true }), ${JSON.stringify(setting)})`);
  expect([await site.evaluate(), site.css, /warning/i.test(site.output)]).toEqual([['1', '1'], 'a{top:0}', false]);
});

test('two results of createConfig cannot be merged', async () => {
  expect(await project({ 'src/index.js': '' }, 'merge(createConfig(), createConfig())').fail()).toContain(
    'createConfig(base, more)',
  );
});
