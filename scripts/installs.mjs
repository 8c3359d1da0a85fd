// Installs the packed package outside the checkout, and builds a Sass and React project in each way that people do.
// Usage: npm run test:installs -- [--quick] [--tarball FILE] [--node PATH]...
// Each --node adds another Node to build with. Without --tarball the checkout is packed, which rebuilds dist/.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import spawn from 'cross-spawn';
import { outsideNpm } from './outside-npm.mjs';

const { values } = parseArgs({
  options: {
    quick: { type: 'boolean' },
    tarball: { type: 'string' },
    node: { type: 'string', multiple: true, default: [] },
  },
});
const repository = join(import.meta.dirname, '..');
const work = mkdtempSync(join(tmpdir(), 'prefab-installs-'));
const lowestWebpack = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8')).peerDependencies.webpack.slice(
  1,
);

function run(cwd, [command, ...args], env = {}, refused = /(?!)/) {
  const { status, stdout, stderr } = spawn.sync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...outsideNpm, ...env },
  });
  assert(status === 0 && !refused.test(stdout + stderr), `${command} ${args.join(' ')}\n${stderr}${stdout}`);
  return stdout.trim();
}

const pack = () => join(work, run(repository, ['npm', 'pack', '--pack-destination', work]).split('\n').at(-1));
const tarball = values.tarball ? resolve(values.tarball) : pack();
const registry = run(repository, ['npm', 'config', 'get', 'registry']);
const yarnEnv = {
  YARN_NPM_REGISTRY_SERVER: registry,
  YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
  YARN_ENABLE_TELEMETRY: '0',
  YARN_NODE_LINKER: 'pnp',
};
const pnpm = ['npx', '--yes', 'pnpm@10'];
const yarn = ['npx', '--yes', '--package=@yarnpkg/cli-dist@4', 'yarn'];

const managers = {
  npm: { add: ['npm', 'install', '-D', '--no-audit', '--no-fund'], exec: ['npx'] },
  pnpm: {
    add: [...pnpm, 'add', '-D', '--config.hoist=false', '--config.strict-dep-builds=false'],
    exec: [...pnpm, '--config.verify-deps-before-run=false', 'exec'],
  },
  'yarn pnp': { add: [...yarn, 'add', '-D'], exec: yarn, env: yarnEnv },
};

const allNodes = [process.execPath, ...values.node];
const stripsTypes = (node) => run(work, [node, '-p', 'Boolean(process.features.typescript)']) === 'true';
const withNode = (node) => ({ PATH: dirname(node) + delimiter + process.env.PATH });

/** What the README has people install beside this package, and the config that it has them write. */
const readme = readFileSync(join(repository, 'README.md'), 'utf8');
const usualTools = /npm install -D webpack-prefab ([^`\n]+)/.exec(readme)[1].split(' ');
const [, usualEnding, imported] = /^\/\/ webpack\.config\.(\w+)\n([^`]+)/m.exec(readme);

const installs = [
  { manager: 'npm', quick: true, nodes: allNodes },
  { manager: 'pnpm', quick: true },
  { manager: 'yarn pnp' },
  { manager: 'npm', tools: usualTools.map((name) => name.replace(/^webpack@.*/, `webpack@${lowestWebpack}`)) },
  { manager: 'npm', source: `git+${pathToFileURL(repository)}`, from: 'git' },
  {
    manager: 'npm',
    quick: true,
    tools: ['webpack', 'webpack-cli@latest', 'webpack-dev-server@latest'],
    nodes: allNodes.filter(stripsTypes),
  },
].filter((install) => (install.quick || !values.quick) && install.nodes?.length !== 0);

const configs = {
  ts: imported,
  mts: imported,
  mjs: imported,
  cjs: "module.exports = require('webpack-prefab').createConfig();\n",
};
// Each of these has a package of its own, which is loaded only once a file needs it.
const data = {
  csv: 'from\ncsv-value',
  yaml: 'from: yaml-value',
  toml: 'from = "toml-value"',
  json5: "{ from: 'json5-value' }",
  xml: '<from>xml-value</from>',
  md: '# md-value',
};
const formats = Object.keys(data);
const sources = {
  ...Object.fromEntries(formats.map((format) => [`src/data.${format}`, data[format]])),
  'src/data.js': formats
    .map((format) => `import ${format} from './data.${format}'; console.log(${format});`)
    .join('\n'),
  'src/b.css': "@import './c.css' layer(base);",
  'src/c.css': 'p { top: 0 }',
  'src/index.tsx': `import { createRoot } from 'react-dom/client'; import styles from './a.module.scss';
    import './b.css'; import './data.js';
    createRoot(document.getElementById('root')!).render(<h1 className={styles.title}>It builds</h1>);`,
  'src/a.module.scss': "@use 'parts/ink'; .title { color: ink.$colour; user-select: none }",
  'src/parts/_ink.scss': '$colour: teal;',
  'src/index.html': '<!doctype html><title><%= title %></title><div id="root"></div>',
};

function buildAndCheck(folder, { exec, env }, type, extension, node) {
  const manifest = join(folder, 'package.json');
  writeFileSync(manifest, JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), type }));
  for (const name of ['dist', ...Object.keys(configs).map((other) => `webpack.config.${other}`)])
    rmSync(join(folder, name), { recursive: true, force: true });
  writeFileSync(join(folder, `webpack.config.${extension}`), configs[extension]);

  const environment = { ...env, ...withNode(node) };
  run(folder, [...exec, 'webpack'], environment, /warning|is newer than/i);
  const [css, js] = ['css', 'js'].map((kind) =>
    readdirSync(join(folder, 'dist', kind))
      .map((file) => readFileSync(join(folder, 'dist', kind, file), 'utf8'))
      .join(),
  );
  const [, className] = /\.([\w-]+)\{color:teal;-webkit-user-select/.exec(css);
  assert(js.includes(className) && js.includes('It builds'));
  assert.match(css, /@layer base\{p\{top:0/);
  for (const format of formats) assert(js.includes(`${format}-value`), `No value from data.${format}`);
  if (extension.endsWith('ts'))
    assert.match(run(folder, [...exec, 'webpack-prefab', 'inspect', 'src/a.module.scss'], environment), /sass-loader/);
}

const totals = { passed: 0, failed: 0 };
function attempt(title, action) {
  try {
    action();
    totals.passed++;
    console.log(`pass  ${title}`);
    return true;
  } catch (error) {
    totals.failed++;
    console.log(`FAIL  ${title}\n${`${error.message}\n${error.stdout ?? ''}`.slice(0, 2000)}`);
    return false;
  }
}

installs.forEach((settings, index) => {
  const {
    manager,
    tools = usualTools,
    nodes = [process.execPath],
    source = `file:${tarball}`,
    from = 'a tarball',
  } = settings;
  const folder = join(work, `thé shop ${index}`);
  for (const [file, text] of Object.entries({ ...sources, 'package.json': '{ "name": "shop" }' })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  const tool = managers[manager];
  const add = [...tool.add, `webpack-prefab@${source}`, ...tools, 'react', 'react-dom'];
  const install = () => run(folder, add, { ...tool.env, ...withNode(nodes[0]) }, /EBADENGINE|ERESOLVE/);
  if (!attempt(`${manager} installs from ${from}, with ${tools.join(' ')}`, install)) return;

  for (const node of nodes) {
    for (const type of values.quick ? [undefined] : [undefined, 'commonjs', 'module']) {
      // A Node that strips types takes a .ts file for what the package's type says, and warns even where tsx then loads it.
      const plainTs = type === 'module' || (type && !stripsTypes(node)) ? ['ts'] : [];
      for (const extension of values.quick ? [usualEnding] : [usualEnding, ...plainTs, 'mjs', 'cjs']) {
        attempt(`  Node ${run(folder, [node, '-v'])}, ${type ?? 'no type'}, webpack.config.${extension}`, () =>
          buildAndCheck(folder, tool, type, extension, node),
        );
      }
    }
  }
});

/** Each is put on the path under its own name, since `init` runs the manager that the project names. */
const starters = { pnpm: 'pnpm@latest', yarn: '@yarnpkg/cli-dist@4', bun: 'bun@latest' };
for (const [manager, source] of values.quick ? [] : Object.entries(starters)) {
  attempt(`init starts a project in an empty folder with ${source}`, () => {
    const [tools, folder] = ['tools', 'project'].map((name) => join(work, `init ${manager}`, name));
    for (const each of [tools, folder]) mkdirSync(each, { recursive: true });
    writeFileSync(join(tools, 'package.json'), JSON.stringify({ allowScripts: { pnpm: true, bun: true } }));
    const node = withNode(allNodes.at(-1));
    run(tools, ['npm', 'install', '--no-audit', '--no-fund', source, `webpack-prefab@file:${tarball}`], node);
    const env = {
      ...yarnEnv,
      PATH: join(tools, 'node_modules/.bin') + delimiter + node.PATH,
      npm_config_user_agent: `${manager}/`,
    };
    run(folder, ['webpack-prefab', 'init', '--template', 'ts'], env);
    run(folder, [manager, 'run', 'build'], env, /warning/i);
    assert.match(readFileSync(join(folder, 'dist/index.html'), 'utf8'), /js\/main\./);
  });
}

if (totals.failed) console.log(`The projects are kept in ${work}`);
else rmSync(work, { recursive: true });
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed ? 1 : 0;
