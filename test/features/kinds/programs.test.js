// Node, running the sources, says what is right.
const fs = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { afterTest, build, project } = require('../../support');

/** A copy of the output where no package can be found. */
function alone(site, out = 'dist') {
  const folder = fs.mkdtempSync(join(tmpdir(), 'prefab-alone-'));
  afterTest(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync(site.path(out), folder, { recursive: true });
  return folder;
}

describe("kind: 'node'", () => {
  const files = {
    'node_modules/old/package.json': {},
    'node_modules/old/index.js': `let fancy; try { fancy = require('not-installed'); } catch { fancy = 'plain'; }
      const name = 'node:' + 'path';
      module.exports = [fancy, require(name).basename('/a/b'), typeof __dirname, require.resolve(name), require('./words/' + name[0])];`,
    'node_modules/old/words/n.js': "module.exports = 'word';",
    'src/index.mjs': `#!/usr/bin/env node
      import { readFileSync } from 'node:fs'; import { Worker } from 'node:worker_threads'; import old from 'old';
      console.log(old.join(), process.env.CUP, readFileSync(new URL('./note.txt', import.meta.url), 'utf8'));
      import(process.env.CUP && 'node:' + 'os'.trim()).then(() => import('./lazy.mjs')).then(({ late }) => new Worker(new URL('./job.mjs', import.meta.url)).on('message', (m) => console.log(late, m)));`,
    'src/job.mjs': "import { parentPort } from 'node:worker_threads'; parentPort.postMessage('done');",
    'src/lazy.mjs': "export const late = 'late';",
    'src/note.txt': 'a note',
  };

  test.each([
    ['module', 'main.mjs'],
    ['commonjs', 'main.cjs'],
  ])('a package of type %s runs alone as %s, with its worker and its file', async (type, main) => {
    const site = await build({ ...files, 'package.json': { type } }, { kind: 'node', entry: './src/index.mjs' });
    const env = { CUP: 'late cup' };
    const wanted = await site.node(['src/index.mjs'], { env });
    expect(wanted).toContain('plain,b,string,node:path,word late cup a note');
    expect(await site.node([join(alone(site), main)], { env })).toBe(wanted);
    expect(site.text(`dist/${main}`)).toMatch(/^#!/);
    if (process.platform !== 'win32') expect(fs.statSync(site.path(`dist/${main}`)).mode & 0o100).toBeTruthy();
  });

  test('an addon lies beside the program, and the syntax is that of engines.node', async () => {
    const site = project(
      {
        'package.json': { engines: { node: '>=12' } },
        'src/index.js': "console.log(typeof require('./addon.node')?.parseSync);",
      },
      { kind: 'node' },
    );
    const addon = Object.keys(require('@swc/core/package.json').optionalDependencies).flatMap((name) => {
      try {
        return require.resolve(name);
      } catch {
        return [];
      }
    })[0];
    fs.copyFileSync(addon, site.path('src/addon.node'));
    await site.build();
    expect(site.js).not.toContain('?.parseSync');
    expect(await site.node([join(alone(site), 'main.cjs')])).toContain('function');
  });
});

test('a server leaves out only the packages that Node will find and can load', async () => {
  const files = {
    'node_modules/plain/index.js': "exports.plain = 'plain text';",
    'node_modules/styled/index.js': "require('./a.css'); exports.styled = 'styled text';",
    'node_modules/styled/a.css': 'p { top: 0 }',
    'node_modules/twice/index.js': "exports.twice = 'outer';",
    'packages/ui/node_modules/twice/index.js': "exports.twice = 'inner';",
    'packages/ui/index.js': "export { twice } from 'twice';",
    'src/index.js': `import { plain } from 'plain'; import { styled } from 'styled'; import { twice } from '../packages/ui';
      console.log(plain, styled, twice);`,
  };
  const site = await build(
    files,
    "[{}, { bundlePackages: ['plain'], outDir: 'all' }].map((more) => createConfig({ kind: 'ssr' }, more))",
  );
  expect(await site.node(['dist-ssr/js/main.js'])).toContain('plain text styled text inner');
  expect([site.read(/js$/, 'dist-ssr'), site.read(/js$/, 'all')].map((code) => code.includes('plain text'))).toEqual([
    false,
    true,
  ]);
});

test.each(['esm', 'cjs'])("a library's require() and import.meta.env work as %s", async (format) => {
  const site = await build(
    {
      'package.json': { dependencies: { dep: '*' }, optionalDependencies: { fancy: '*' } },
      'node_modules/dep/package.json': { name: 'dep' },
      'node_modules/dep/index.js': "module.exports = () => 'called';",
      'node_modules/dep/file.js': "module.exports = 'file';",
      'src/old.cjs':
        "let fancy = 'none'; try { fancy = require('fancy'); } catch {} module.exports = [require('dep')(), fancy];",
      'src/count.js': "export const get = () => 'count';",
      'src/other.js': "export const get = () => 'other';",
      'src/more.js': "export * from './count'; export * as other from './other';",
      'src/index.js': `import old from './old.cjs'; import file from 'dep/file'; import { get, other } from './more';
        console.log(old.join(), file, import.meta.env.DEV, get(), other.get());`,
    },
    { kind: 'library', library: { format, preserveModules: true } },
  );
  const main = `dist/main.${format === 'esm' ? 'mjs' : 'cjs'}`;
  expect(await site.node([main], { env: { NODE_ENV: 'production' } })).toContain('called,none file false count other');
});
