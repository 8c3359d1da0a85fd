const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const { createServer } = require('node:http');
const { dirname, join, resolve } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { visit } = require('./browser');
const { childEnv } = require('./child-env');
const { afterTest } = require('./cleanup');
const { COMMAND, forEngine, onRspack, withoutMargins } = require('./engine');
const { serveFolder } = require('./static-server');

const REPOSITORY = resolve(__dirname, '../..');
const CLI = join(REPOSITORY, require('../../package.json').bin['webpack-prefab']);
const CONFIG_FILE = /(?:^|\/)webpack\.[\w.]+$/;

/** Polls until `check` gives something. */
async function until(check, describe = () => String(check)) {
  for (const start = Date.now(); Date.now() - start < 30_000; await sleep(20)) {
    const value = await check();
    if (value) return value;
  }
  throw new Error(`Gave up waiting: ${describe()}`);
}

/** Expects what `read` gives to become `wanted`. It may throw meanwhile, as a page that reloads does. */
async function settles(read, wanted) {
  let seen;
  const arrived = async () => JSON.stringify((seen = await read().catch(String))) === JSON.stringify(wanted);
  await until(arrived).catch(() => {});
  expect(seen).toEqual(wanted);
}

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** A small project on disk, built and served in this worker's warm processes. */
class Project {
  /** `config` is createConfig's options, or the source of the config's default export. */
  constructor(files, config = {}, folder = fs.mkdtempSync(join(process.env.PREFAB_WORKSPACE, 'projects/p'))) {
    this.dir = folder;
    this.write({ 'package.json': '{}', ...files });
    if (config !== null) this.configure(config);
  }

  path = (file) => join(this.dir, file);
  exists = (file) => fs.existsSync(this.path(file));
  text = (file) => fs.readFileSync(this.path(file), 'utf8');
  remove = (file) => fs.rmSync(this.path(file), { recursive: true });

  write(files) {
    for (const [file, given] of Object.entries(files)) {
      const content = CONFIG_FILE.test(file) ? forEngine(given) : given;
      fs.mkdirSync(dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(
        this.path(file),
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
    }
  }

  configure(config) {
    // Writing a cache that nothing reads would double the time of most tests.
    const source = typeof config === 'string' ? config : `createConfig(${JSON.stringify({ cache: false, ...config })})`;
    this.write({
      'webpack.config.cjs': `const prefab = require('webpack-prefab');
        const { merge } = prefab;
        const createConfig = (...layers) => prefab.createConfig({ cache: false }, ...layers);
        module.exports = ${source};`,
    });
  }

  /** Emitted files whose names match. */
  list(pattern = /./, out = 'dist') {
    const names = this.exists(out) ? fs.readdirSync(this.path(out), { recursive: true }) : [];
    return names
      .filter((name) => fs.statSync(this.path(join(out, name))).isFile())
      .map((name) => name.replaceAll('\\', '/'))
      .filter((name) => pattern.test(name))
      .sort();
  }

  read = (pattern, out = 'dist') =>
    this.list(pattern, out)
      .map((name) => this.text(join(out, name)))
      .join('\n');
  contents = (out = 'dist') =>
    Object.fromEntries(
      this.list(/./, out).map((name) => [name, fs.readFileSync(this.path(join(out, name)), 'latin1')]),
    );

  get js() {
    return this.read(/\.[cm]?js$/);
  }

  get css() {
    return this.read(/\.css$/);
  }

  /** Starts Node in the project. */
  start = (args, env = {}) =>
    this.follow(spawn(process.execPath, args, { cwd: this.dir, env: childEnv(env) }), 'SIGKILL');

  /** Runs a command's script in a warm process, which cannot load one config file twice. */
  startWarm = ([bin, ...args], env = {}, engine = undefined) =>
    this.follow(globalThis.worker.runWarm({ dir: this.dir, bin, args, env, engine }), 'SIGINT');

  /** Gathers what a process prints, and ends it with the test. */
  follow(child, signal) {
    child.output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (data) => child.emit('output', (child.output += data)));
    child.done = once(child, 'close').then(([status]) => ({ status, output: child.output }));
    /** Waits until what it has printed matches, and gives the match. */
    child.prints = (pattern) =>
      new Promise((done, fail) => {
        const look = () => pattern.test(child.output) && done(pattern.exec(child.output));
        child.on('output', look).done.then(() => fail(new Error(`It ended without ${pattern}:\n${child.output}`)));
        look();
      });
    afterTest(async () => {
      const timer = setTimeout(() => child.kill('SIGKILL'), 3000);
      if (child.kill(signal)) await child.done;
      clearTimeout(timer);
    });
    return child;
  }

  async expectExit(running, fails) {
    const { status, output: printed } = await running;
    const output = withoutMargins(printed);
    if ((status !== 0) !== fails)
      throw new Error(`Expected ${fails ? 'a failure' : 'success'}, but got status ${status}:\n${output}`);
    return (this.output = output);
  }

  /** Starts the engine's command. */
  webpack(args = [], env = {}, start = this.start) {
    if (!onRspack) return start([COMMAND, ...args], env);
    const config =
      args.includes('-c') || args.includes('--config')
        ? []
        : ['-c', fs.readdirSync(this.dir).find((name) => name.startsWith('webpack.config.'))];
    return start([COMMAND, ...args.filter((arg) => arg !== '--no-cache'), ...config], env);
  }

  node = (args, { env, fails = false } = {}) => this.expectExit(this.start(args, env).done, fails);
  build = (args = [], env = {}) => this.expectExit(this.run(args, env), false);
  fail = (args = [], env = {}) => this.expectExit(this.run(args, env), true);

  /** Runs the `webpack-prefab` command. */
  prefab = (args, { env, fails = false } = {}) => this.expectExit(this.startWarm([CLI, ...args], env).done, fails);

  async run(args, env) {
    const { status, output } = await (
      this.spawns ? this.webpack(args, env) : this.startWarm([COMMAND, ...args], env, ENGINE)
    ).done;
    return { status, output: withoutMargins(output) };
  }

  /** Has each build start the real command in a new process, for what depends on either. */
  spawning() {
    return Object.assign(this, { spawns: true });
  }

  /** Runs a build that needs no page in Node, and gives what it stored in `globalThis.result`. */
  async evaluate(expression = 'globalThis.result') {
    const files = [...this.text('dist/index.html').matchAll(/<script[^>]* src="\/?([^"]+)"/g)].map((match) =>
      this.path(`dist/${match[1]}`),
    );
    const script = `globalThis.self = globalThis.window = globalThis; globalThis.location = 'http://site/js/x.js'; globalThis.importScripts = () => {};
      ${onRspack ? 'globalThis.document = { baseURI: location };' : ''}
      for (const file of ${JSON.stringify(files)}) vm.runInThisContext(fs.readFileSync(file, 'utf8'));
      Promise.resolve(${expression}).then((value) => process.stdout.write(v8.serialize(value).toString('base64')));`;
    const { status, output } = await this.start(['-e', script]).done;
    if (status) throw new Error(output);
    return require('node:v8').deserialize(Buffer.from(output, 'base64'));
  }

  async open(path = '', { base = '/', out = 'dist', lenient } = {}) {
    const server = await serveFolder(this.path(out), base);
    afterTest(server.close);
    return visit(server.url + path, { lenient });
  }

  /** Starts the dev server and returns its origin. */
  async serve(args = []) {
    const port = await freePort();
    const start = this.spawns || this.server ? this.start : this.startWarm;
    this.server = this.webpack(['serve', '--port', String(port), ...args], {}, start);
    return this.ready(this.server, port);
  }

  /** Waits until a dev server has built and listens, in either order, and gives its origin. */
  async ready(server, port) {
    await Promise.all([server.prints(/Built|ERROR/), server.prints(new RegExp(`localhost:${port}/`))]);
    return `http://localhost:${port}`;
  }

  /** Opens a page of the dev server, once it can receive updates. */
  async dev(path = '/', options = {}) {
    const origin = await this.serve();
    const page = await visit('about:blank', options);
    await page.connected(() => page.goto(origin + path));
    return page;
  }
}

const project = (files, config) => new Project(files, config);

async function build(files, config, args) {
  const site = project(files, config);
  await site.build(args);
  return site;
}

/** A copy of one of the examples. */
function example(name) {
  const site = new Project({}, null);
  const filter = (path) => !/[\\/](?:node_modules|dist|dist-ssr|build|\.turbo)$/.test(path);
  fs.cpSync(join(REPOSITORY, 'examples', name), site.dir, { recursive: true, filter });
  for (const file of site.list(CONFIG_FILE, '.')) site.write({ [file]: site.text(file) });
  return site;
}

/** Starts a local HTTP server for the length of a test, and gives its origin. */
async function listen(handler) {
  const server = createServer(handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close().closeAllConnections());
  return `http://localhost:${server.address().port}`;
}

module.exports = { CLI, REPOSITORY, Project, build, example, freePort, listen, project, settles, until };
