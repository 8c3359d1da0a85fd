// Installs the packed package outside the checkout, and builds a Sass and React project in each way that people do.
// Usage: npm run test:installs -- [--quick] [--tarball FILE] [--node PATH]...
// Each --node adds another Node to build with. Without --tarball the checkout is packed, which rebuilds dist/.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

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

// Without npm's own variables, which would point a nested install back at this checkout.
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)),
);
const run = (cwd, [command, ...args], env = {}) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...cleanEnv, ...env } }).trim();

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
  npm: { add: ['npm', 'install', '-D'], exec: ['npx'] },
  pnpm: {
    add: [...pnpm, 'add', '-D', '--config.hoist=false', '--config.strict-dep-builds=false'],
    exec: [...pnpm, '--config.verify-deps-before-run=false', 'exec'],
  },
  'yarn pnp': { add: [...yarn, 'add', '-D'], exec: yarn, env: yarnEnv },
};

const allNodes = [process.execPath, ...values.node];
const stripsTypes = (node) => run(work, [node, '-p', 'Boolean(process.features.typescript)']) === 'true';

const installs = [
  { manager: 'npm', quick: true, nodes: allNodes },
  { manager: 'pnpm', quick: true },
  { manager: 'yarn pnp' },
  { manager: 'npm', webpack: lowestWebpack },
  { manager: 'npm', source: `git+${pathToFileURL(repository)}`, from: 'git' },
  { manager: 'npm', cli: 8, nodes: allNodes.filter(stripsTypes) },
].filter((install) => (install.quick || !values.quick) && install.nodes?.length !== 0);

const imported = "import { createConfig } from 'webpack-prefab';\nexport default createConfig();\n";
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

  const environment = { ...env, PATH: dirname(node) + delimiter + process.env.PATH };
  assert.doesNotMatch(run(folder, [...exec, 'webpack'], environment), /warning/i);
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

installs.forEach((install, index) => {
  const { manager, webpack = '5', cli = 7, source = `file:${tarball}`, from = 'a tarball' } = install;
  const folder = join(work, `thé shop ${index}`);
  for (const [file, text] of Object.entries({ ...sources, 'package.json': '{ "name": "shop" }' })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  const tool = managers[manager];
  const packages = [`webpack-prefab@${source}`, `webpack@${webpack}`, `webpack-cli@${cli}`, 'react', 'react-dom'];
  if (cli === 7) packages.push('tsx');
  if (
    !attempt(`${manager} installs from ${from}, with webpack ${webpack} and webpack-cli ${cli}`, () =>
      run(folder, [...tool.add, ...packages], tool.env),
    )
  )
    return;

  for (const node of install.nodes ?? [process.execPath]) {
    for (const type of ['commonjs', 'module']) {
      // webpack-cli 8 leaves TypeScript to Node, which takes a .ts file for what the package's type says.
      const typescript = cli === 8 && type === 'commonjs' ? 'mts' : 'ts';
      for (const extension of values.quick ? [type === 'module' ? 'mjs' : 'ts'] : [typescript, 'mjs', 'cjs']) {
        attempt(`  Node ${run(folder, [node, '-v'])}, ${type}, webpack.config.${extension}`, () =>
          buildAndCheck(folder, tool, type, extension, node),
        );
      }
    }
  }
});

if (totals.failed) console.log(`The projects are kept in ${work}`);
else rmSync(work, { recursive: true });
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed ? 1 : 0;
