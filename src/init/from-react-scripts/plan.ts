import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DECORATOR_PLUGINS } from '../../../presets/create-react-app/babel-syntax.loader';
import { glob } from '../../shared/glob';
import { DECORATOR } from '../../features/scripts/decorators';
import { MACRO_REQUEST } from '../../shared/imports';
import { isFile } from '../../shared/util';
import { plainConfig } from '../write/config-file';
import { configName } from '../read/old-config';
import { SVGR } from '../write/packages';
import { Account, type Plan, type Site } from '../plan';
import { Code } from '../write/print';
import { moveTests, typesWithoutReactScripts } from './react-scripts-tests';
import { findInvocations, rewriteScripts, scriptsOf, serves } from '../read/scripts';

/** react-scripts reports no type error in these. */
const UNCHECKED = ['node_modules/**', '**/__tests__/**', '**/*.{test,spec}.*', 'src/setup{Tests,Proxy}.*'];
const WORKBOX = ['core', 'expiration', 'precaching', 'routing', 'strategies'].map((name) => `workbox-${name}`);
const SOURCES = /^src\//;

/** Packages that the sources use, and that only react-scripts has brought along. */
function borrowedPackages({ root, find, declared }: Site): Record<string, string> {
  const imports = (name: string): string | undefined => find(new RegExp(`['"]${name}['"/]`), SOURCES);
  const wanted = {
    ...(find(/\bReactComponent\b/, SOURCES) && SVGR),
    ...(find(new RegExp(`${MACRO_REQUEST.source.slice(0, -1)}['"]`), SOURCES) && { 'babel-plugin-macros': '^3.1.0' }),
    ...(isFile(join(root, 'tailwind.config.js')) && { tailwindcss: '^3.0.2' }),
    ...(imports('http-proxy-middleware') && { 'http-proxy-middleware': '^2.0.6' }),
    ...(find(DECORATOR, /^src\/.*\.tsx?$/) && Object.fromEntries(DECORATOR_PLUGINS.map((name) => [name, '^7.25.0']))),
    ...(imports('express') && { express: '^4.21.0' }),
    ...(imports('react-app-polyfill') && { 'react-app-polyfill': '^3.0.0' }),
    ...Object.fromEntries(WORKBOX.filter(imports).map((name) => [name, '^6.4.1'])),
  };
  return Object.fromEntries(Object.entries(wanted).filter(([name]) => !declared[name]));
}

/** Nothing where the project is no Create React App. */
export function fromReactScripts(site: Site): Plan | undefined {
  const { root, json, bundler, declared } = site;
  const invocations = findInvocations(json.scripts, 'react-scripts|craco|react-app-rewired').filter(({ args }) =>
    args.some((arg) => arg === 'start' || arg === 'build'),
  );
  if (!invocations.length && !declared['react-scripts']) return undefined;
  const account = new Account();
  account.carried.add('the conventions of react-scripts, through createReactApp()');
  account.replaced.add('react-scripts start').add('react-scripts build');
  account.left.add('ESLint, which no longer runs in the build. Run it by itself.');
  if (/\b(?:craco|react-app-rewired) test/.test(JSON.stringify(json.scripts)))
    account.left.add('The test script, which is left alone and still needs react-scripts.');
  for (const file of ['craco.config.js', 'craco.config.ts', 'config-overrides.js'].filter((name) =>
    isFile(join(root, name)),
  ))
    account.left.add(`The changes that ${file} makes. Say them in options or in plain webpack.`);
  const normalized = site.find(/@import-(?:normalize|sanitize)/, SOURCES);
  if (normalized) account.left.add(`@import-normalize in ${normalized}. Import normalize.css in its place.`);

  const typed = isFile(join(root, 'tsconfig.json')) && Boolean(declared.typescript);
  if (typed) account.carried.add('type checking');
  const scripts = rewriteScripts(
    json.scripts,
    invocations.map((old) => ({ ...old, args: old.args.includes('start') ? ['start'] : [] })),
    {
      bundler,
      left: account.left,
      rewriteOf: (old) => ({ mode: serves(old) ? 'development' : 'production' }),
    },
  );
  const tests = moveTests(site, { ...json.scripts, ...scripts });
  if (tests.settings) account.replaced.add('react-scripts test, through Jest. It runs once, unless you add --watch');
  const settings = [
    JSON.stringify(json.scripts),
    ...glob(root, '.env*').map((file) => readFileSync(join(root, file), 'utf8')),
  ];
  const level = settings.some((text) => /^[^#\n]*TSC_COMPILE_ON_ERROR ?= ?['"]?true/m.test(text))
    ? 'warning'
    : undefined;
  const preset = new Code('createReactApp()', [['{ createReactApp }', 'webpack-prefab/presets']]);
  const call = { layers: [preset], options: typed ? { typeCheck: { ignore: UNCHECKED, level } } : {} };
  return {
    found: 'a Create React App',
    configs: { [configName(site, 'esm')]: plainConfig(call, { format: 'esm', bundler, left: account.left }) },
    ...typesWithoutReactScripts(site),
    settings: tests.settings,
    scripts: { ...scripts, ...tests.scripts },
    packages: { ...borrowedPackages(site), ...tests.packages },
    retired: [],
    moved: scriptsOf(invocations),
    renames: true,
    // Up to version 4, react-scripts writes the runtime into the page.
    incidental: /(?:^|\/)runtime[^/]*\.js$/,
    account,
  };
}
