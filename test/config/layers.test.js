const fc = require('fast-check');
const v = require('valibot');
const { createConfig, defineFragment } = require('webpack-prefab');
const { laravelMix, wordpress } = require('webpack-prefab/presets');
const { internal } = require('../support/internal');

const { fingerprint } = internal('src/features/cache/fingerprint');
const echo = defineFragment({
  name: 'echo',
  defaults: { words: ['a'], deep: { one: 1 } },
  config: (options) => ({ name: JSON.stringify(options) }),
});
const production = (...layers) => createConfig({ env: 'production' }, ...layers);
const echoed = (...layers) => JSON.parse(production(...layers).name ?? 'null');
const alias = (name) => ({ resolve: { alias: { [name]: name } } });

describe('random layers', () => {
  const word = fc.constantFrom('a', 'b', 'c');
  const words = fc.array(fc.oneof(word, fc.constant('...')), { maxLength: 3 });
  const name = fc.constantFrom('css', 'scripts', 'hashing', 'html', 'integrity', 'vue', 'echo', 'mine');
  const override = fc.oneof(
    fc.constant(false),
    word.map(alias),
    word.map((each) => () => alias(each)),
    word.map((each) => (_, base) => ({ ...base, externals: [...(base.externals ?? []), each] })),
  );
  const plain = fc.oneof(
    fc.record(
      {
        hashing: fc.oneof(fc.boolean(), fc.record({ length: fc.integer({ min: 4, max: 12 }) })),
        integrity: fc.boolean(),
        publicPath: word,
        css: fc.record({ sass: fc.record({ loadPaths: words }) }),
        fragments: fc.dictionary(name, override, { maxKeys: 2 }),
      },
      { requiredKeys: [] },
    ),
    fc.oneof(fc.boolean(), fc.record({ words }), fc.record({ deep: fc.dictionary(word, word) })).map(echo),
  );
  const layers = fc.array(
    fc.oneof(
      plain,
      fc.array(plain, { maxLength: 2 }).map((inner) => ({ envs: { production: inner } })),
    ),
    { maxLength: 6 },
  );
  const known = [echo(), { fragments: { mine: {} } }];

  /** All of a config, but for the places of the layers, and for which of them are the user's. */
  function printed(...given) {
    const { plugins, ...rest } = production(...known, ...given);
    const states = Object.values(plugins[0].prefabSummary.fragments).map(({ enabled }) => enabled);
    return [states, fingerprint([rest, plugins.slice(1)])];
  }
  const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 29, numRuns: 100 });

  test('give the same config however they are grouped in lists', () =>
    holds(layers, fc.nat(6), fc.nat(6), (all, a, b) => {
      const [from, to] = [Math.min(a, b), Math.max(a, b)];
      const grouped = [[all.slice(0, from), null, [all.slice(from, to)]], false, undefined, ...all.slice(to), []];
      expect(printed(...grouped)).toEqual(printed(...all));
    }));

  test('give the same config with an override that returns `base`', () =>
    holds(
      layers,
      fc.nat(6),
      name.filter((each) => each !== 'mine'),
      (all, at, key) => {
        const same = { fragments: { [key]: (_, base) => base } };
        expect(printed(...all.toSpliced(at, 0, same))).toEqual(printed(...all));
      },
    ));
});

describe("'...'", () => {
  test('stands for the defaults and the earlier layers, wherever it is', () => {
    expect(echoed(echo({ words: ['b', '...'] }), echo({ words: ['...', 'c'], deep: { two: 2 } }))).toEqual({
      words: ['b', 'a', 'c'],
      deep: { one: 1, two: 2 },
    });
    expect(echoed(echo({ words: ['b'] }), echo({ words: ['c'], more: ['...', 'd'] }))).toMatchObject({
      words: ['c'],
      more: ['d'],
    });
  });

  test('extends entries', () => {
    expect(production({ entry: ['./polyfill', '...'] }).entry).toEqual(['./polyfill', './src']);
    expect(production({ entry: { a: './a', b: './b' } }, { entry: { a: ['...', './c'] } }).entry).toEqual({
      a: ['./a', './c'],
    });
  });

  test('extends a proxy that was given by path', () => {
    const layers = [
      { devServer: { proxy: { '/a': 'http://a' } } },
      { devServer: { proxy: ['...', { context: ['/b'] }] } },
    ];
    expect(production(layers).devServer.proxy.map(({ context }) => context)).toEqual([['/a'], ['/b']]);
  });
});

describe('a defined fragment', () => {
  test('is switched as a built-in one is', () => {
    expect(echoed(echo(), { envs: { production: echo(false) } }, echo({ words: [] }))).toBe(null);
    expect(echoed(echo({ words: [] }), echo(false), echo()).words).toEqual([]);
  });

  test('that only another env has stays off, and can be named', () => {
    const qa = { envs: { qa: echo() } };
    expect(production(qa, { fragments: { echo: { name: 'on' } } }).name).toBeUndefined();
    expect(echoed(qa, { fragments: { echo: false } })).toBe(null);
  });

  test('gets what its schema returns', () => {
    const schema = v.object({ port: v.optional(v.pipe(v.string(), v.transform(Number)), '80') });
    expect(
      production(defineFragment({ name: 'a', schema, config: ({ port }) => ({ parallelism: port }) })()).parallelism,
    ).toBe(80);
  });

  test('that was dropped gives a later override nothing to start from', () => {
    const config = production(echo(), { fragments: { echo: false } }, { fragments: { echo: alias('a') } });
    expect([config.name, config.resolve.alias]).toEqual([undefined, { a: 'a' }]);
  });
});

const named = (name, more) => defineFragment({ name, config: () => ({}), ...more });
const links = v.object({ links: v.array(v.object({ url: v.string() })) });

test.each([
  [() => named('a', { schema: links })({ links: [{ url: 1 }] }), '"a.links[0].url": Invalid type'],
  [() => wordpress({ sorce: 'a' }), /"wordpress.sorce".*Did you mean "wordpress.source"/],
  [() => laravelMix({ listed: 'a' }), '"laravelMix.listed"'],
  [() => named('a', { schema: v.objectAsync({}) })(), 'is asynchronous'],
  [() => named('a', { schema: {} })(), 'must be a Standard Schema'],
  [() => named('a', { config: async () => ({}) })(), 'synchronously'],
  [() => named('images')(), '"images" is a built-in fragment'],
  [() => [named('a')(), named('a')()], 'two different fragments are named "a"'],
  [() => named('a')('text'), '"a" must be true or false, or an object'],
  [() => [echo], 'a layer is a function. Call it'],
  [() => [[true]], 'a layer must be an object of options'],
  [() => ({ envs: { qa: [{}, { minfy: false }] } }), 'Did you mean "envs.qa.minify"?'],
  [() => ({ hosts: { jset: {} } }), 'Did you mean "hosts.jest"?'],
  [
    () => [{ scripts: { dependencies: true } }, { scripts: { dependencies: ['...', 'a'] } }],
    'gave true, which is no list',
  ],
  [() => ({ css: { loader: { modules: { auto: true } } } }), 'styleLoaders({ modules: true })'],
  [() => ({ html: { plugin: { template: 'a' } } }), 'set "html.template"'],
])('%s is refused', (layer, message) => expect(() => production(layer())).toThrow(message));
