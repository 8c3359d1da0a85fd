// What only goes wrong on Windows. Each check gets a way to make projects for one engine.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

const config = (expression) => `import { join, resolve } from 'node:path';
import { createConfig, merge } from 'webpack-prefab';
export default ${expression};`;

const STYLED = {
  'src/index.js': "import styles from './a.module.css'; document.body.className = styles.cup;",
  'src/a.module.css': '.cup { top: 0 }',
};

async function until(read, describe) {
  for (const end = Date.now() + 90_000; Date.now() < end; await sleep(200)) if (await read().catch(() => false)) return;
  assert.fail(describe());
}

export const checks = {
  async 'a lower-case drive letter changes no byte'({ project }) {
    const lower = (path) => `resolve('${path}').replace(/^C/, 'c')`;
    const site = project({
      ...STYLED,
      'src/b.txt': 'b',
      'src/index.js': `${STYLED['src/index.js']} console.log(require('./b.txt'));`,
    });
    const withRule = (options, more) =>
      config(
        `merge(createConfig(${options}), { ${more} module: { rules: [{ test: /txt$/, include: resolve('src'), type: 'asset/resource' }] } })`,
      );
    site.configure(withRule('{}', ''));
    const usual = await site.build();
    assert(Object.keys(usual).some((name) => name.endsWith('.txt')));
    site.configure(withRule(`{ entry: ${lower('src/index.js')} }`, `context: ${lower('.')},`));
    assert.deepEqual(await site.build(), usual);
    assert.deepEqual(await site.build({ inLowerCase: true }), usual);
  },

  async 'paths and globs may have backslashes'({ project }) {
    const site = project({
      'src/index.js': "import './a.css';",
      'src/a.css': '.used { top: 0 } .too { top: 1px } .unused { top: 2px }',
      'views (old)/deep/a.php': '<p class="used">',
      'more/a.php': '<p class="too">',
      'art/a.txt': 'a',
      'dist/kept/deep/a.txt': 'a',
      'dist/also/a.txt': 'a',
      'dist/stale.txt': 'a',
    });
    site.configure(
      config(`createConfig({
        hashing: false, manifest: true, filenames: { css: join('styles', '[name].css') },
        purge: { content: [resolve('views (old)', '**', '*.php'), join('more', '*.php')] },
        clean: { keep: [join('kept', '**'), resolve('dist', 'also', '*.txt')] },
        copy: { patterns: [{ from: resolve('art', '*.txt'), to: join('copied', 'deep') }], join: { [join('js', 'all.txt')]: [join('art', '*.txt')] } },
      })`),
    );
    const files = await site.build();
    assert.equal(files['styles/main.css'].trim(), '.used{top:0}.too{top:1px}');
    assert.deepEqual(
      Object.keys(files).filter((name) => name.endsWith('.txt')),
      ['also/a.txt', 'copied/deep/a.txt', 'js/all.txt', 'kept/deep/a.txt'],
    );
    assert.doesNotMatch(files['manifest.json'] + files['index.html'], /\\|%5C/);
  },

  async 'a file whose name changes only in case gets the new name'({ project }) {
    const site = project({ 'src/index.js': '', 'public/Art/Logo.txt': 'a' });
    await site.build();
    site.remove('public');
    site.write({ 'public/art/logo.txt': 'a' });
    assert.deepEqual(
      Object.keys(await site.build()).filter((name) => name.endsWith('.txt')),
      ['art/logo.txt'],
    );
  },

  async 'a hand-written declaration may have CRLF'({ project }) {
    const site = project({
      'tsconfig.json':
        '{ "compilerOptions": { "module": "preserve", "types": [], "lib": ["es2022"], "skipLibCheck": true } }',
      'src/index.ts': "export { cup } from './cup.js';",
      'src/cup.js': 'export const cup = 1;',
      'src/cup.d.ts': '/// <reference path="./size.d.ts" />\r\nexport declare const cup: Size;\r\n',
      'src/size.d.ts': 'type Size = number;\r\n',
    });
    site.configure(config("createConfig({ kind: 'library', library: { declarations: true } })"));
    assert.match((await site.build())['types/cup.d.mts'], /reference path="\.\/size\.d\.mts"/);
  },

  async 'Jest runs with several workers'({ project }) {
    const shared = Array.from({ length: 12 }, (_, index) => `s${index}`);
    const imports = shared.map((name) => `import './${name}';`).join('');
    const site = project({
      ...STYLED,
      ...Object.fromEntries(shared.map((name) => [`src/${name}.ts`, 'export const a: number = 1;'])),
      ...Object.fromEntries(
        [1, 2, 3].map((index) => [
          `src/${index}.test.js`,
          `${imports} import s from './a.module.css'; test('a', () => expect(s.cup).toMatch('cup'));`,
        ]),
      ),
      'jest.config.js': "module.exports = { preset: 'webpack-prefab', cacheDirectory: '<rootDir>/.jest' };",
    });
    assert.match(await site.run('jest/bin/jest.js', ['--maxWorkers=3', '--no-cache']), /Tests: +3 passed/);
  },

  async 'an edit reaches the dev server'({ project, freePort }) {
    const site = project({
      'src/index.js': "import './a.scss'; console.log('first');",
      'src/a.scss': '$gap: 1px; p { top: $gap }',
    });
    const port = await freePort();
    const server = site.serve(port);
    const serves = (path, text) =>
      until(
        async () => (await (await fetch(`http://localhost:${port}/${path}`)).text()).includes(text),
        () => `No "${text}" in ${path}\n${server.output()}`,
      );
    try {
      await serves('js/main.js', 'first');
      site.write({
        'src/index.js': "import './a.scss'; console.log('second');",
        'src/a.scss': '$gap: 22px; p { top: $gap }',
      });
      await serves('js/main.js', 'second');
      await serves('css/main.css', '22px');
    } finally {
      await server.stop();
    }
  },

  async 'init starts a project in an empty folder'({ project, engine }) {
    const site = project({}, { empty: true });
    await site.runApart('webpack-prefab/dist/src/cli/cli.js', ['init', '--no-install', '--engine', engine]);
    assert('index.html' in (await site.build()));
  },
};
