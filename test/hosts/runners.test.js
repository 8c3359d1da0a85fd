const { join } = require('node:path');
const { png, project, REPOSITORY, svg } = require('../support');

const RUNNERS = {
  jest: {
    files: { 'jest.config.js': "module.exports = { preset: 'webpack-prefab', cacheDirectory: '<rootDir>/.jest' };" },
    args: [join(REPOSITORY, 'node_modules/jest/bin/jest.js'), '-i'],
  },
  vitest: {
    files: {
      'vitest.config.mjs': `import { prefab } from 'webpack-prefab/vitest';
        export default { plugins: [prefab()], cacheDir: '.vite', test: { globals: true } };`,
    },
    args: [join(REPOSITORY, 'node_modules/vitest/vitest.mjs'), 'run'],
  },
};

const config = (more = '') => `merge(
  createConfig({ publicPath: '/', react: true, define: { prefix: 'SHOP_', values: { CUPS: 3 } }, data: { csv: { typed: true } } }, {${more}},
    prefab.defineFragment({ name: 'who', config: (_, { host, bundler }) => ({ plugins: [new bundler.DefinePlugin({ WHO: JSON.stringify(host ?? 'nobody') })] }) })()),
  { resolve: { alias: { '~lib': __dirname + '/src/lib', gone: false, old: 'only-esm' } },
    module: { rules: [{ test: /\\.note$/, loader: __dirname + '/shout.cjs' }] },
    plugins: [{ apply: (compiler) => compiler.hooks.done.tap('Mark', () => require('fs').writeFileSync('marked', '')) },
      new (require('webpack').DefinePlugin)({ __VERSION__: '"1.2"', LIMITS: { low: 1 + 1 } })] })`;

const shop = {
  '.env': 'SHOP_NAME=Leaf\nSECRET=hidden',
  'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'shout.cjs': 'module.exports = (text) => `export default ${JSON.stringify(text.toUpperCase())};`;',
  'node_modules/only-esm/package.json': { type: 'module', exports: { import: './index.js' } },
  'node_modules/only-esm/index.js': "export const esm = 'esm';",
  'src/lib/price.ts': 'export enum Price { Low = 4 }',
  'src/card.module.scss': "@use 'parts'; .card-title { composes: base from './base.module.css' }",
  'src/_parts.scss': '.from-partial { top: 0 }',
  'src/base.module.css': '.base { top: 0 }',
  'src/plain.css': 'p { background: url(./big.png) }',
  'src/prices.csv': 'tea,price\ngreen,4\n',
  'src/words.yaml': 'hello: Welcome',
  'src/post.md': '---\ntitle: Tea\n---\n# Green',
  'src/hello.note': 'hello',
  'src/big.png': png(90),
  'src/icon.svg': svg(3),
  'src/other.svg': svg(4),
  'src/values.jsx': `import './plain.css'; import styles from './card.module.scss'; import text from './base.module.css?inline';
    import { ReactComponent } from './other.svg'; import big from './big.png'; import small from './icon.svg'; import url from './icon.svg?url'; import raw from './words.yaml?raw';
    import Icon from './icon.svg?react'; import prices from '@/prices.csv'; import rows from './prices.csv?header=false';
    import { hello } from './words.yaml'; import post from './post.md'; import note from './hello.note';
    import { Price } from '~lib/price'; import gone from 'gone'; import { esm } from 'only-esm'; import { esm as old } from 'old';
    const { SHOP_NAME, SECRET } = import.meta.env;
    export const values = [styles, text, big, small, url, raw, Icon({}).type, ReactComponent({}).type, prices, rows, hello, post, note, Price.Low, gone, esm, old,
      (<b>a</b>).type, SHOP_NAME, SECRET, process.env.SHOP_NAME, import.meta.env.CUPS, import.meta.env.PROD, __VERSION__, LIMITS.low];`,
  'src/index.js': "import { values } from './values'; globalThis.result = JSON.stringify(values);",
  'src/values.test.js': `import { writeFileSync } from 'node:fs'; import { values } from './values';
    test('host', () => expect(WHO).toBe(globalThis.vi ? 'vitest' : 'jest'));
    test('values', () => writeFileSync('seen.json', JSON.stringify(values)));`,
};

describe.each(Object.entries(RUNNERS))('%s', (name, { files, args }) => {
  test('each import and constant is what it is in a build, and follows the config', async () => {
    const site = project({ ...shop, ...files }, config());
    await site.node(args);
    expect(['dist', 'marked'].map(site.exists)).toEqual([false, false]);
    await site.build(['--mode', 'development']);
    expect(JSON.parse(site.text('seen.json'))).toEqual(JSON.parse(await site.evaluate()));
    if (name !== 'jest') return;

    site.write({
      '.env': 'SHOP_NAME=Twig',
      'src/url.test.js': "test('url', () => expect(require('./big.png')).toBe('/assets/big.png'));",
    });
    site.configure(config('data: { csv: { typed: false } }'));
    await site.node(args);
    expect(site.text('seen.json')).toMatch(/"price":"4".*"Twig"/);
    site.write({ 'src/_parts.scss': '.renamed { top: 0 }' });
    await site.node(args);
    expect(site.text('seen.json')).toContain('renamed');
  });

  test('a Vue file gets a message that says what to add', async () => {
    const site = project({ ...files, 'src/A.vue': '<template>a</template>', 'src/a.test.js': "import './A.vue';" });
    expect(await site.node(args, { fails: true })).toMatch(/src\/A\.vue: .*(?:vue3-jest|plugin-vue)/);
  });
});

test('in Jest, mocks are hoisted, exports can be spied on, and traces and coverage point at the source', async () => {
  const { files, args } = RUNNERS.jest;
  const site = project(
    {
      ...files,
      'src/clock.ts': 'export const now = (): number => 1;',
      'src/brew.ts': `import { now } from './clock';
interface Cup { at: number }
export const brew = (): Cup => ({ at: now() });
export function spill(): never {
  throw new Error('spilt');
}
export function unused(): void {
  brew();
}`,
      'src/brew.test.ts': `import * as kitchen from './brew';
      jest.mock('./clock', () => ({ now: () => 7 }));
      test('mocked', () => expect(kitchen.brew()).toEqual({ at: 7 }));
      test('spied', () => { jest.spyOn(kitchen, 'brew').mockReturnValueOnce({ at: 9 }); expect(kitchen.brew().at).toBe(9); });
      test('fails', () => kitchen.spill());`,
    },
    { kind: 'library' },
  );
  const output = await site.node([...args, '--coverage'], { fails: true });
  for (const expected of [/src\/brew\.ts:5:\d/, /brew\.ts .*\| 8 *\n/, /1 failed, 2 passed/])
    expect(output).toMatch(expected);
});

test('babel-jest, on the same project, has the same passes and the same coverage', async () => {
  const site = project({
    'src/flags.js': 'export default { beta: false };',
    'src/Icon.jsx': 'export default () => <svg />;',
    'src/logo.svg': svg(2),
    'src/Cup.jsx': `import flags from './flags'; import Icon from './Icon';
      export class Pot { cups = 2; static make = (size = 1) => size?.toFixed() ?? 'none'; }
      export const Cup = ({ full }) => (full && flags.beta ? <Icon /> : null);
      /* istanbul ignore next */
      export default function debug() { return 1; }`,
    'src/unused.js': 'export const never = (a) => (a ? 1 : 2);',
    'src/Cup.test.js': `import { expect, jest, test } from '@jest/globals'; import { Cup, Pot } from './Cup';
      const flags = { beta: true };
      jest.mock('./flags', () => ({ __esModule: true, default: flags }));
      jest.mock('./Icon', () => () => <i />);
      test('a', () => expect([Cup({ full: true }).type().type, Pot.make()]).toEqual(['i', '1']));`,
  });
  const presets = [
    ['@babel/preset-env', { targets: { node: 'current' } }],
    ['@babel/preset-react', { runtime: 'automatic' }],
  ];
  const setUps = [{ transform: { '\\.jsx?$': ['babel-jest', { presets }] } }, { preset: 'webpack-prefab' }];
  const results = [];
  for (const setUp of setUps) {
    const shared = {
      cacheDirectory: '.jest',
      collectCoverageFrom: ['src/*.{js,jsx}'],
      coverageReporters: ['json-summary'],
    };
    site.write({ 'jest.config.json': { ...shared, ...setUp } });
    expect(await site.node([...RUNNERS.jest.args, '--coverage'])).toContain('1 passed');
    results.push(JSON.parse(site.text('coverage/coverage-summary.json')));
  }
  expect(results[0].total.branches.pct).toBeLessThan(100);
  expect(results[1]).toEqual(results[0]);
});

test("Jest's mode for ES modules reads styles and TypeScript, and no result outlives what a function closes over", async () => {
  const site = project(
    {
      'package.json': { type: 'module' },
      'jest.config.json': { preset: 'webpack-prefab', cacheDirectory: '.jest' },
      'src/a.module.scss': ':export { brand: $brand }',
      'src/cups.ts': 'export const cups: number = await Promise.resolve(2);',
      'src/a.test.ts':
        "import styles from './a.module.scss'; import { cups } from './cups'; test('a', () => void process.stdout.write(`=${styles.brand} ${cups}=`));",
    },
    "createConfig({ css: { sass: { additionalData: (text) => `$brand: ${require('fs').readFileSync(__dirname + '/brand')};` + text } } })",
  );
  for (const brand of ['oolong', 'sencha']) {
    site.write({ brand });
    expect(await site.node(['--experimental-vm-modules', ...RUNNERS.jest.args])).toContain(`=${brand} 2=`);
  }
});

test('a config that exits fails Jest at once', async () => {
  const site = project({ ...RUNNERS.jest.files, 'src/a.test.js': "test('a', () => {});" }, 'process.exit(3)');
  expect(await site.node(RUNNERS.jest.args, { fails: true })).toContain('process.exit(3)');
});
