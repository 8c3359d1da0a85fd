const { browserTest, build, png, project, svg } = require('../../support');

describe('library', () => {
  const files = {
    'package.json': { name: '@acme/my-lib', dependencies: { dep: '*' }, peerDependencies: { peer: '*' } },
    '.env': 'PUBLIC_A=baked',
    'node_modules/dep/package.json': { name: 'dep' },
    'node_modules/dep/sub.js': "exports.sub = 'from dep';",
    'node_modules/dep/style.css': '.dep { top: 0 }',
    'node_modules/peer/index.js': "exports.peer = 'from peer';",
    'src/index.ts': `import { sub } from 'dep/sub.js'; import { peer } from 'peer'; import 'dep/style.css'; import logo from './a.png';
      export { unused } from './unused';
      export const parts = () => [sub, peer, logo.slice(0, 5)];
      export const mode = () => process.env.NODE_ENV;
      export const later = () => import('./lazy').then((lazy) => lazy.default);`,
    'src/unused.ts': "export function unused() { return 'shaken'; }",
    'src/lazy.ts': 'export default 7;',
    'src/a.png': png(41),
  };
  const all =
    "['esm', 'cjs', 'umd'].map((format) => createConfig({ kind: 'library', library: { format, globals: { peer: 'Peer', 'dep/sub.js': 'Dep.sub' } } }))";
  const parts = ['from dep', 'from peer', 'data:'];

  test('every format comes from one run, and loads in Node', async () => {
    const site = await build(files, all);
    expect(
      site
        .list()
        .map((name) => name.replace(/^(?:\d+|lazy)/, 'N'))
        .sort(),
    ).toEqual(['N.cjs', 'N.mjs', 'css/main.css', 'main.cjs', 'main.mjs', 'main.umd.js']);
    expect(site.js).not.toMatch(/from dep|from peer/);
    const use = async (load) =>
      JSON.parse(
        await site.node(
          [
            '-e',
            `(async () => { const lib = ${load}; console.log(JSON.stringify([lib.parts(), lib.mode(), await lib.later()])); })()`,
          ],
          { env: { NODE_ENV: 'theirs' } },
        ),
      );
    expect(await use("await import('./dist/main.mjs')")).toEqual([parts, 'theirs', 7]);
    expect(await use("require('./dist/main.cjs')")).toEqual([parts, 'theirs', 7]);
    expect(await use("await import('./dist/main.cjs')")).toEqual([parts, 'theirs', 7]);
    expect(await use("require('./dist/main.umd.js')")).toEqual([parts, 'production', 7]);
  });

  browserTest('UMD loads in a page and in a worker', async () => {
    const site = await build(files, all);
    const globals = "self.Peer = { peer: 'from peer' }; self.Dep = { sub: { sub: 'from dep' } };";
    site.write({
      'dist/worker.js': `${globals} importScripts('main.umd.js'); postMessage(myLib.parts());`,
      'dist/index.html': `<script>${globals}</script><script src="main.umd.js"></script>
        <script>window.result = Promise.all([myLib.parts(), myLib.later(), new Promise((done) => (new Worker('worker.js').onmessage = (event) => done(event.data)))]);</script>`,
    });
    expect(await (await site.open()).result()).toEqual([parts, 7, parts]);
  });

  test.each([false, true])('a consumer can tree-shake the ES module, with minify: %s', async (minify) => {
    const site = await build(files, { kind: 'library', outDir: 'lib', minify, filenames: { js: 'exact.mjs' } });
    site.write({ 'app.js': "import { parts } from './lib/exact.mjs'; globalThis.result = parts();" });
    site.configure({ entry: './app.js' });
    await site.build();
    expect(await site.evaluate()).toEqual(parts);
    expect(site.js).not.toContain('shaken');
  });
});

describe('ssr', () => {
  const files = {
    '.env': 'PUBLIC_A=built',
    'node_modules/dep/package.json': { name: 'dep' },
    'node_modules/dep/get.js': "exports.dep = 'from dep';",
    'node_modules/dep/style.css': '.dep { top: 0 }',
    'src/shared.js': `import 'dep/style.css'; import s from './a.module.scss'; import big from './a.png'; import sheet from './b.css?url'; import model from './a.gltf'; import digits from './digits.svg?url';
      export const shared = [s.a, big, sheet, model, digits, new URL('./a.png', import.meta.url).pathname, import.meta.env.PUBLIC_A];`,
    'src/a.module.scss': '.a { background: url(./a.png) }',
    'src/b.css': '.b { background: url(./a.png); user-select: none }',
    // Its hash is all digits, which webpack treats specially.
    'src/digits.svg': svg(3),
    'src/a.gltf': { images: [{ uri: 'a.png' }] },
    'src/a.png': png(41),
    'src/index.js': "import { shared } from './shared'; window.result = shared;",
    'src/server.js':
      "import { dep } from 'dep/get'; import('./shared').then(({ shared }) => console.log(JSON.stringify([shared, dep, process.env.PUBLIC_A, process.env.NODE_ENV])));",
  };

  browserTest.each(['commonjs', 'module'])(
    'matches the client and reads process.env when it runs, in a %s package',
    async (type) => {
      const site = project(
        { ...files, 'package.json': { type } },
        "[createConfig({ publicPath: '/' }), createConfig({ kind: 'ssr', entry: './src/server.js' })]",
      );
      await site.build();
      expect(site.list(/(?<!\.js)$/, 'dist-ssr')).toEqual([]);
      expect(site.read(/./, 'dist-ssr')).not.toContain('from dep');
      const server = JSON.parse(
        await site.node(['dist-ssr/js/main.js'], { env: { PUBLIC_A: 'now', NODE_ENV: 'mine' } }),
      );
      expect(server).toEqual([await (await site.open()).result(), 'from dep', 'now', 'mine']);
    },
  );
});

test.each([
  [{ kind: 'library' }, 'dist/main.mjs'],
  [{ kind: 'library', library: { format: 'cjs' }, minify: true, devtool: 'source-map' }, 'dist/main.cjs'],
  [{ kind: 'ssr' }, 'dist-ssr/js/main.js'],
])('an entry keeps its shebang, and runs, with %j', async (options, file) => {
  const site = await build(
    {
      'src/word.ts': "export const word = 'hi';",
      'src/index.ts': "#!/usr/bin/env node\nimport { word } from './word'; console.log(word);",
    },
    options,
  );
  expect(site.text(file)).toMatch(/^#!\/usr\/bin\/env node\n/);
  expect(require('node:child_process').execFileSync(site.path(file), { encoding: 'utf8' })).toBe('hi\n');
});
