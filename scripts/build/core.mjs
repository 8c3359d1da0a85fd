// Joins our modules in dist/core.js, since Node takes longer to find and open 200 files than to run them. Each keeps its own
// scope, `__dirname` and `require.resolve`, and runs when one of its exports is first used. What others load by its path gets a
// stub there. What no build needs is in dist/commands.js.
import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { transform } from '@swc/core';
import { globSync } from 'tinyglobby';
import { write } from './files.mjs';

const ENTRY_POINTS = ['src/index', 'src/rspack', 'presets/index', 'src/hosts/vitest', 'src/hosts/storybook'];
const LOADED_BY_PATH =
  /\.loader$|^src\/(?:cli\/(?:cli|init\/planner|init\/proof\/probe)|features\/type-check\/past-syntax|hosts\/(?:jest\/(?:preset|resolver|transformer)|tests\/thread)|shared\/heavy|formats\/markdown)$/;
/** These go into the user's bundle or tests. */
const FOR_THE_PAGE = /\/(?:lazy-client|mark-links|own-origin|nonce|any-origin|jest\/variables)$/;
const IN_COMMANDS = /^src\/(?:cli|hosts)\//;
const NO_CODE = ['src/features/styles/stand-in.css', 'src/engine/rspack/no-paths.json'];

const runtime = (vendored) => `
const { createRequire } = require('node:module');
const { dirname, join, posix } = require('node:path');
const vendored = ${JSON.stringify(vendored)};
const loaded = new Map();
const find = (name) => (${IN_COMMANDS}.test(name) ? require('./commands.js') : modules)[name];

function load(name) {
  if (loaded.has(name)) return loaded.get(name).exports;
  const module = { exports: {} };
  const file = join(__dirname, name + '.js');
  let outside;
  const node = () => (outside ??= createRequire(file));
  function own(request) {
    const inner = request.startsWith('.') && posix.join(posix.dirname(name), request);
    if (inner && find(inner)) return load(inner);
    if (Object.hasOwn(vendored, request)) return require(vendored[request]);
    return inner ? node()(request) : require(request);
  }
  Object.assign(own, { cache: require.cache, resolve: (...given) => node().resolve(...given) });
  loaded.set(name, module);
  try {
    find(name)(module, module.exports, own, file, dirname(file));
  } catch (error) {
    loaded.delete(name);
    throw error;
  }
  return module.exports;
}

module.exports = load;
`;

async function wrapped(name) {
  const source = readFileSync(`${name}.ts`, 'utf8').replace(/^#!.*/, '');
  const { code } = await transformModule(source, name, { patterns: ['^\\.', '^node:'] });
  return `// ${name}.ts\n${JSON.stringify(name)}(module, exports, require, __filename, __dirname) {\n${code}},\n`;
}

function transformModule(source, name, lazy = false) {
  const options = {
    isModule: true,
    swcrc: false,
    filename: `${name}.ts`,
    module: { type: 'commonjs', ignoreDynamic: true, importInterop: 'none', lazy },
  };
  return transform(source, {
    ...options,
    jsc: {
      target: 'es2023',
      parser: { syntax: 'typescript' },
      output: { charset: 'ascii' },
      minify: { compress: false, mangle: false, format: { comments: false } },
    },
  });
}

function writeStub(name, load) {
  const core = `require(${JSON.stringify(posix.relative(posix.dirname(name), 'core.js').replace(/^(?!\.)/, './'))})(${JSON.stringify(name)})`;
  if (name === 'src/cli/cli') return write(`dist/${name}.js`, `#!/usr/bin/env node\n${core}.run();\n`, { mode: 0o755 });
  if (!ENTRY_POINTS.includes(name)) return write(`dist/${name}.js`, `module.exports = ${core};\n`);
  // Spelt out, so that Node finds the names for `import`.
  const exported = Object.keys(load(name)).map((key) => `exports.${key} = all.${key};\n`);
  write(
    `dist/${name}.js`,
    `Object.defineProperty(exports, '__esModule', { value: true });\nconst all = ${core};\n${exported.join('')}`,
  );
}

/** `vendored` gives the file of each package that is bundled, by its request. */
export async function writeCore(vendored) {
  const names = globSync('{src,presets}/**/*.ts')
    .map((file) => file.slice(0, -'.ts'.length))
    .sort();
  const inCore = names.filter((name) => !FOR_THE_PAGE.test(name));
  const joined = async (commands) =>
    (await Promise.all(inCore.filter((name) => IN_COMMANDS.test(name) === commands).map(wrapped))).join('\n');
  write('dist/core.js', `'use strict';\nconst modules = {\n${await joined(false)}};\n${runtime(vendored)}`);
  write('dist/commands.js', `'use strict';\nmodule.exports = {\n${await joined(true)}};\n`);
  for (const name of names.filter((each) => FOR_THE_PAGE.test(each)))
    write(`dist/${name}.js`, (await transformModule(readFileSync(`${name}.ts`, 'utf8'), name)).code);
  for (const file of NO_CODE) cpSync(file, `dist/${file}`);
  const stubbed = inCore.filter((name) => LOADED_BY_PATH.test(name));
  for (const name of stubbed) writeStub(name);
  const load = createRequire(import.meta.url)('../../dist/core.js');
  for (const name of ENTRY_POINTS) writeStub(name, load);
}
