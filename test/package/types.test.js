const { cpSync, existsSync, readdirSync } = require('node:fs');
const { join } = require('node:path');
const { build, project, REPOSITORY } = require('../support');

const tsc = require.resolve('typescript/bin/tsc');
const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'es2022',
  module: 'preserve',
  jsx: 'react-jsx',
  types: ['webpack-prefab/client', 'node'],
};

test('wrong options and wrong uses of imports do not compile', async () => {
  const site = project({
    'tsconfig.json': { compilerOptions, files: ['check.ts'] },
    'check.ts': `import { createConfig, merge, type Context, type CssOptions, type Fragment, type Options } from 'webpack-prefab';
      import { staging } from 'webpack-prefab/presets';
      import rows from './a.csv'; import cells from './a.csv?header=false'; import url from './a.jpg?w=640&url'; import sheet from './a.css?sheet';
      import Logo from './a.svg?react'; import { html } from './a.md'; import styles, { card } from './a.module.scss'; import './a.scss?theme=dark&css';
      import { title } from './a.yaml'; import model from './a.gltf?json'; import text from './a.frag?raw';

      const css: CssOptions = { modules: { types: true }, sass: { silenceDeprecations: ['import'] } };
      const stylus: Fragment = ({ styleLoaders }: Context) => ({ module: { rules: [{ use: styleLoaders({ loaders: ['stylus-loader'] }) }] } });
      const shared: Options = { css, fragments: { stylus, minify: false }, envs: { qa: { ...staging, mode: 'production' } }, devServer: { port: 1, onListening: (server: { stop(): void }) => server.stop() } };
      merge(createConfig(shared, { hashing: false }), { externals: ['a'] });
      export const all: string[] = [rows[0].a, cells[0][0], url, sheet.cssRules[0].cssText, Logo.name, html, styles.a, card, title, model.asset.version, text, import.meta.env.MODE];

      ${[
        'createConfig({ css: { module: true } })',
        "createConfig({ minify: { js: 'esbuild' } })",
        "createConfig({ envs: { qa: { kind: 'ssr' } } })",
        'createConfig({ fragments: { a: true } })',
        'createConfig({ gltf: { a: 1 } })',
        "createConfig({ fragments: { a: ({ filename }) => ({ name: filename('font') }) } })",
        'rows[0].a.toFixed()',
        'url.width',
        'import.meta.env.PUBLIC_A.length',
      ]
        .map((line) => `// @ts-expect-error\n${line};`)
        .join('\n')}`,
  });
  expect(await site.node([tsc])).toBe('');
});

test('the examples type-check with webpack-prefab/client', async () => {
  const paths = {
    '@/*': ['./react-dashboard/src/*'],
    '@example/ui': ['./monorepo/packages/ui/src'],
    '@example/preset': ['./company-preset/preset'],
  };
  const site = project({
    'tsconfig.json': {
      compilerOptions: {
        ...compilerOptions,
        types: [...compilerOptions.types, 'mdx', 'jest'],
        moduleDetection: 'force',
        paths,
      },
    },
  });
  for (const name of readdirSync(join(REPOSITORY, 'examples')).filter((folder) =>
    existsSync(join(REPOSITORY, 'examples', folder, 'package.json')),
  )) {
    cpSync(join(REPOSITORY, 'examples', name), site.path(name), {
      recursive: true,
      filter: (path) => !/node_modules|dist/.test(path.slice(REPOSITORY.length)),
    });
  }
  expect(await site.node([tsc])).toBe('');
});

test('css.modules.types lets tsc catch a misspelt class', async () => {
  const site = await build(
    {
      'tsconfig.json': { compilerOptions, include: ['src'] },
      'src/a.module.scss': '.big-title, .default, .class { top: 0 }',
      'src/index.ts':
        "import s, { bigTitle } from './a.module.scss';\nconsole.log(bigTitle, s['big-title'], s.default, s.class, s.bigTitel);",
    },
    { css: { modules: { types: true } } },
  );
  expect((await site.node([tsc], { fails: true })).match(/error.*/g)).toEqual([
    expect.stringContaining("'bigTitel' does not exist"),
  ]);
});

test.each([[[]], [['webpack/module']], [['@rspack/core/module']]])(
  'import.meta has its types, beside %j too',
  async (others) => {
    const site = project({
      'tsconfig.json': {
        compilerOptions: {
          ...compilerOptions,
          skipLibCheck: false,
          lib: ['es2022', 'dom'],
          types: ['webpack-prefab/client', ...others],
        },
      },
      'a.ts': `export const lazy: Record<string, () => Promise<{ a: 1 }>> = import.meta.glob<{ a: 1 }>('./*.js');
      export const eager: Record<string, string> = import.meta.glob<string>('./*.md', { eager: true, import: 'html' });
      export const keys: string[] = import.meta.webpackContext('.', { regExp: /js$/ }).keys();
      export const dev: boolean = import.meta.env.DEV;
      import.meta.webpackHot?.accept();`,
    });
    expect(await site.node([tsc])).toBe('');
  },
);

test("one preset has typed options, serves both engines, and takes each engine's plugins", async () => {
  const site = project({
    'tsconfig.json': { compilerOptions, files: ['check.ts'] },
    'check.ts': `import { rspack } from '@rspack/core'; import * as v from 'valibot'; import webpack from 'webpack';
      import { createConfig, defineFragment, merge, type Layer } from 'webpack-prefab';
      import * as onRspack from 'webpack-prefab/rspack';
      import { wordpress } from 'webpack-prefab/presets';

      const given = defineFragment<{ text: string; tags: { name: string }[]; deep: { a: number; b: number } }>({
        name: 'given',
        config: ({ text }, { bundler, engine }) => ({
          plugins: [
            new bundler.BannerPlugin(text.trim()),
            engine === 'rspack' ? new rspack.CopyRspackPlugin({ patterns: [] }) : new webpack.ProgressPlugin(),
            { apply: (compiler) => void compiler.hooks.done },
          ],
          optimization: { minimizer: ['...', new rspack.SwcJsMinimizerRspackPlugin()] },
        }),
      });
      const inferred = defineFragment({ name: 'inferred', defaults: { cups: 1 }, config: ({ cups }) => ({ name: cups.toFixed() }) });
      const parsed = defineFragment({
        name: 'parsed',
        schema: v.object({ port: v.optional(v.pipe(v.string(), v.transform(Number)), '1') }),
        config: ({ port }) => ({ name: port.toFixed() }),
      });
      const native = onRspack.defineFragment({ name: 'native', config: (_, { bundler }) => ({ incremental: false, plugins: [new bundler.CopyRspackPlugin({ patterns: [] })] }) });
      const company: Layer = [
        given({ tags: ['...', { name: 'a' }], deep: { a: 1 } }), [inferred(), parsed({ port: '2' }), null],
        { copy: { patterns: ['...', { from: 'a' }] }, envs: { qa: [{ extends: 'staging' }, given(false)] }, hosts: { jest: inferred(false) },
          define: { values: { ENV: ({ env }) => env, LIST: [1] } }, fragments: { css: (_, base) => merge(base, { name: 'a' }) } },
      ];
      createConfig(company, Boolean(process.env.CI) && { cache: false }, { fragments: { a: { plugins: [new rspack.DefinePlugin({})] } } });
      onRspack.createConfig(company, wordpress(), native(), { fragments: { a: ({ serve }, base) => ({ ...base, lazyCompilation: serve }) } });

      ${[
        "given({ txt: 'a' })",
        "inferred({ cups: 'two' })",
        'parsed({ port: 2 })',
        'createConfig(given)',
        'createConfig([[{ minfy: false }]])',
        'onRspack.createConfig(company, { minfy: false })',
        "defineFragment({ name: 'a', config: () => ({ plugins: [1] }) })",
      ]
        .map((line) => `// @ts-expect-error\n${line};`)
        .join('\n')}`,
  });
  expect(await site.node([tsc])).toBe('');
});
