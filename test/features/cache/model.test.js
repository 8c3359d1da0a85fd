// Draws sequences of the things that people do to a project. After each step, a cached build must equal one without a
// cache, and a page that has been open all along must show what the files now say.
const { execFileSync } = require('node:child_process');
const { cpSync, renameSync, rmSync } = require('node:fs');
const { dirname } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const fc = require('fast-check');
const { browserTest, freePort, project, until, visit } = require('../../support');

const RUNS = Number(process.env.MODEL_RUNS ?? 1);
const STEPS = Number(process.env.MODEL_STEPS ?? 5);
const SEED = Number(process.env.MODEL_SEED ?? 1);

/**
 * In a build, this saves what `pending.json` holds while the stylesheet compiles, after Sass has read it. It writes over the old text,
 * which is never longer, since a build that met an emptied file would rightly fail.
 */
const SAVER = `{ postcssPlugin: 'saver', Once(root) {
  const fs = require('node:fs');
  if (process.argv.includes('serve') || !root.source.input.file.endsWith('a.scss') || !fs.existsSync('pending.json')) return;
  const flag = fs.constants.O_WRONLY | fs.constants.O_CREAT;
  for (const [file, text] of Object.entries(JSON.parse(fs.readFileSync('pending.json')))) fs.writeFileSync(file, text, { flag });
  fs.rmSync('pending.json');
} }`;

/** For each part: its file, its text for a value, and a text that does not build. */
const PARTS = {
  script: {
    file: 'src/words/Word.jsx',
    text: (n) => `export const Word = () => <b id="script">${n}</b>;`,
    broken: 'export const = ;',
  },
  route: {
    file: 'src/Route.jsx',
    text: (n) => `export default function Route() { return <b id="route">${n}</b>; }`,
    broken: '<',
  },
  app: {
    file: 'src/App.jsx',
    text: (n) => `import { lazy, Suspense } from 'react'; import { Word } from './words/Word';
      const Route = lazy(() => import('./Route'));
      export const App = () => <><b id="app">${n}</b><Word /><Suspense><Route /></Suspense></>;`,
    broken: 'import {',
  },
  partial: { file: 'src/_part.scss', text: (n) => `$order: ${n};`, broken: '' },
  template: {
    file: 'src/index.html',
    text: (n) => `<!doctype html><b id="template">${n}</b><div id="root"></div>`,
    broken: '<%= a b %>',
  },
  env: { file: '.env', text: (n) => `PUBLIC_N=${n}` },
  extra: { file: 'src/extras/a.js', text: (n) => `export default ${n};` },
  // Each of these has a second place, where a file shadows the first.
  helper: { file: 'src/lib/helper/index.js', nearer: 'src/lib/helper.js', text: (n) => `export default ${n};` },
  sass: { file: 'src/vars/_index.scss', nearer: 'src/_vars.scss', text: (n) => `$n: ${n};` },
  less: { file: 'shared/sizes.less', nearer: 'src/sizes.less', text: (n) => `@n: ${n};` },
  css: { file: 'node_modules/kit/a.css', nearer: 'src/kit/a.css', text: (n) => `body { --css: ${n} }` },
};

const config = (n) =>
  `prefab.createConfig({ define: { values: { CONFIG: ${n} } }, minify: { js: false }, css: { less: { paths: ['shared'] }, postcss: { plugins: [${SAVER}] } } })`;

const FIXED = {
  'package.json': { dependencies: { react: '*' } },
  'src/extras/keep.txt': '',
  'src/a.scss': "@use 'part'; @use 'vars'; body { --partial: #{part.$order}; --sass: #{vars.$n} }",
  'src/b.less': "@import 'sizes'; body { --less: @n }",
  'src/c.css': "@import 'kit/a.css';",
  'src/index.jsx': `import './a.scss'; import './b.less'; import './c.css'; import helper from './lib/helper'; import clock from 'clock';
    import { createRoot } from 'react-dom/client'; import { App } from './App';
    const extras = import.meta.webpackContext('./extras', { regExp: /^\\..*\\.js$/ });
    window.values = { helper, clock, env: import.meta.env.PUBLIC_N, config: import.meta.env.CONFIG, extra: extras.keys().map((key) => extras(key).default)[0] };
    createRoot(document.getElementById('root')).render(<App />);`,
};

const part = (...names) => fc.constantFrom(...(names.length ? names : Object.keys(PARTS)));
const step = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant('edit'), part()) },
  fc.tuple(fc.constant('editQuickly'), fc.array(fc.tuple(part(), fc.nat(250)), { minLength: 2, maxLength: 5 })),
  fc.tuple(fc.constant('saveDuringBuild'), part('partial', 'script', 'template', 'env')),
  fc.tuple(fc.constant('breakAndMend'), part('script', 'route', 'app', 'partial', 'template')),
  fc.tuple(fc.constant('deleteAndRestore'), part('script', 'route', 'app', 'partial', 'template')),
  fc.tuple(fc.constant('remove'), part('env', 'extra')),
  fc.tuple(fc.constant('rename'), part('script', 'route', 'partial', 'extra')),
  fc.tuple(fc.constant('restart'), fc.constantFrom('SIGINT', 'SIGKILL'), fc.option(part())),
  fc.tuple(fc.constant('editConfig')),
  fc.tuple(
    fc.constant('remakeFolder'),
    part('script', 'extra', 'helper', 'sass', 'app'),
    fc.constantFrom(0, 0, 3, 300),
  ),
  fc.tuple(fc.constant('switchBranch'), fc.uniqueArray(part('script', 'route', 'partial', 'extra'), { minLength: 1 })),
  fc.tuple(fc.constant('shadow'), part('helper', 'sass', 'less', 'css')),
  fc.tuple(fc.constant('upgrade'), fc.boolean()),
);

class World {
  count = 0;
  values = { config: 0 };
  files = Object.fromEntries(Object.entries(PARTS).map(([name, { file }]) => [name, file]));
  site = project(FIXED, config(0));

  next(name) {
    return { [this.files[name]]: PARTS[name].text((this.values[name] = ++this.count)) };
  }

  edit = (name) => this.site.write(this.next(name));

  async editQuickly(saves) {
    for (const [name, pause] of saves) await sleep(pause, this.edit(name));
  }

  async saveDuringBuild(name) {
    this.edit('partial');
    this.site.write({ 'pending.json': this.next(name) });
    await this.site.build();
    expect(this.site.exists('pending.json')).toBe(false);
  }

  /** Both the server and a cached build see the broken state. */
  async whileBroken(name, damage) {
    const errors = () => this.site.server.output.split('ERROR').length;
    const before = errors();
    damage();
    await Promise.all([
      this.site.run([], {}),
      until(
        () => errors() > before,
        () => this.site.server.output.slice(-500),
      ),
    ]);
    this.edit(name);
  }

  breakAndMend = (name) => this.whileBroken(name, () => this.site.write({ [this.files[name]]: PARTS[name].broken }));
  deleteAndRestore = (name) => this.whileBroken(name, () => this.site.remove(this.files[name]));

  remove(name) {
    rmSync(this.site.path(this.files[name]), { force: true });
    this.values[name] = undefined;
  }

  /** To another name under which the same import finds it. */
  rename(name, site = this.site) {
    const swaps = {
      '.jsx': '.tsx',
      '.tsx': '.jsx',
      '/_part': '/part',
      '/part': '/_part',
      '/a.js': '/b.js',
      '/b.js': '/a.js',
    };
    const from = this.files[name];
    const [old, renamed] = Object.entries(swaps).find(([text]) => from.includes(text));
    this.files[name] = from.replace(old, renamed);
    if (site.exists(from)) renameSync(site.path(from), site.path(this.files[name]));
    site.write(this.next(name));
  }

  async remakeFolder(name, pause) {
    const folder = dirname(this.files[name]);
    const kept = Object.entries(this.site.contents(folder)).map(([file, text]) => [`${folder}/${file}`, text]);
    this.site.remove(folder);
    if (pause) await sleep(pause);
    this.site.write({ ...Object.fromEntries(kept), ...this.next(name) });
  }

  /** Has git check out a commit in which these files have other names and values. */
  switchBranch(names) {
    const git = (tree, ...args) =>
      execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=', '--work-tree', tree.dir, ...args], {
        cwd: this.site.dir,
        encoding: 'utf8',
        stdio: 'pipe',
      }).trim();
    const commit = (tree) => {
      git(tree, 'add', '--all', ':/src');
      return git(tree, 'commit-tree', '-m', 'a', git(tree, 'write-tree'));
    };
    execFileSync('git', ['init', '-q'], { cwd: this.site.dir, stdio: 'pipe' });
    const branch = project({}, null);
    cpSync(this.site.path('src'), branch.path('src'), { recursive: true });
    for (const name of names) this.rename(name, branch);
    const theirs = commit(branch);
    git(this.site, 'reset', '--soft', commit(this.site));
    git(this.site, 'checkout', '--detach', theirs);
  }

  /** Adds the file that a request finds first, or takes that one away again. */
  shadow(name) {
    const { file, nearer } = PARTS[name];
    const shadowed = this.files[name] === nearer;
    this.files[name] = shadowed ? file : nearer;
    this.edit(name);
    if (shadowed) this.site.remove(nearer);
  }

  upgrade(movesMain) {
    const n = (this.values.clock = ++this.count);
    const main = movesMain ? `dist/${n}.js` : 'index.js';
    rmSync(this.site.path('node_modules/clock'), { recursive: true, force: true });
    this.site.write({
      'node_modules/clock/package.json': { name: 'clock', version: `${n}.0.0`, main },
      [`node_modules/clock/${main}`]: `module.exports = ${n};`,
    });
  }

  async restart(signal, editedMeanwhile) {
    this.site.server?.kill(signal);
    await this.site.server?.done;
    if (editedMeanwhile) this.edit(editedMeanwhile);
    this.port ??= await freePort();
    this.site.server = this.site.webpack(['serve', '--port', String(this.port)]);
    await this.site.ready(this.site.server, this.port);
    this.page ??= await visit('about:blank', { lenient: true });
    // The page may find the new server and reload by itself, which aborts this.
    await until(() => this.page.goto(`http://localhost:${this.port}/`).catch(() => undefined));
  }

  editConfig() {
    this.site.configure(config((this.values.config = ++this.count)));
    return this.restart('SIGINT');
  }

  shown = () =>
    this.page
      .evaluate(() => {
        const texts = [...document.querySelectorAll('b')].map((element) => [element.id, element.textContent]);
        const style = getComputedStyle(document.body);
        const styles = ['partial', 'sass', 'less', 'css'].map((name) => [name, style.getPropertyValue(`--${name}`)]);
        const overlay = Boolean(document.querySelector('[id$=dev-server-client-overlay]'));
        return {
          ...window.values,
          ...Object.fromEntries([...texts, ...styles]),
          overlay,
        };
      })
      .then(
        ({ overlay, ...values }) => ({
          overlay,
          ...Object.fromEntries(Object.entries(values).map(([name, n]) => [name, n && Number(n)])),
        }),
        () => ({}),
      );

  async check() {
    const { site } = this;
    await site.build();
    const cached = site.contents();
    site.remove('dist');
    await site.build(['--no-cache']);
    expect(cached).toEqual(site.contents());

    const wanted = { ...this.values, overlay: false };
    const right = (seen) => Object.keys(wanted).every((name) => seen[name] === wanted[name]);
    let seen;
    await until(async () => right((seen = await this.shown()))).catch(() => expect(seen).toEqual(wanted));
  }
}

const runs = fc.sample(fc.array(step, { minLength: STEPS, maxLength: STEPS }), { seed: SEED, numRuns: RUNS });

browserTest.each(runs.map((steps, index) => [index, steps]))(
  `run %i of seed ${SEED} is never stale`,
  async (_, steps) => {
    const world = new World();
    for (const name of Object.keys(PARTS)) world.edit(name);
    world.upgrade();
    await world.restart();
    await world.check();
    for (const [index, [action, ...args]] of steps.entries()) {
      try {
        await world[action](...args);
        await world.check();
      } catch (error) {
        const last = JSON.stringify(steps.slice(Math.max(0, index - 3), index + 1));
        const { output, exitCode } = world.site.server;
        const server = `The server (exit code ${exitCode}) last printed:\n${output.slice(-1500)}`;
        throw new Error(`At step ${index}, after ${last}:\n${error.message}\n${server}`, { cause: error.cause });
      }
    }
  },
  120_000 + STEPS * 30_000,
);
