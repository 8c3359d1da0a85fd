// Bundles the packages of which we use little into dist/vendor/, each file headed by the licences of all that it holds.
// They are not minified, so that a stack trace keeps its names.
import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { write } from './files.mjs';

const REQUESTS = [
  '@csstools/css-tokenizer',
  '@exodus/bytes/encoding.js',
  '@rgrove/parse-xml',
  'acorn',
  'cross-spawn',
  'csv-parse/sync',
  'dotenv',
  'get-tsconfig',
  'js-yaml',
  'json5',
  'markdown-it',
  'parse5',
  'picomatch',
  'proper-lockfile',
  'sass-embedded',
  'smol-toml',
  'tinyglobby',
  'unbash',
  'valibot',
];
const REFRESH = '@pmmmwh/react-refresh-webpack-plugin';
const NETWORK = /require\("(?:node:)?(?:net|tls|dgram|https?|http2)"\)/;
const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

const manifestOf = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));

function notice(folder) {
  const { name, version } = manifestOf(folder);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  assert(
    file,
    `${name} has no licence file, and cannot be bundled without one. Make it a dependency, and external here.`,
  );
  const text = readFileSync(`${folder}/${file}`, 'utf8');
  return `/*! Contains ${name} ${version}.\n\n${text.trim().replaceAll('*/', '* /')}\n*/\n`;
}

async function bundle(request) {
  const { metafile, outputFiles } = await build({
    stdin: { contents: `module.exports = require(${JSON.stringify(request)});`, resolveDir: '.' },
    bundle: true,
    platform: 'node',
    // `sass` is optional, for platforms that Sass has no binary for. The others ship no licence file.
    external: ['sass', '@bufbuild/protobuf', 'varint'],
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  // `npm audit` and `overrides` cannot reach what is bundled.
  assert.doesNotMatch(outputFiles[0].text, NETWORK, `${request} uses the network. Make it a dependency.`);
  const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []));
  const file = `./vendor/${request.replace(/^@|\.js$/g, '').replaceAll('/', '-')}.js`;
  write(`dist/${file}`, [...folders].sort().map(notice).join('') + outputFiles[0].text);
  return [request, file];
}

/** Its files are loaders and entries, so it is copied. It has all of core-js-pure installed, to learn the global object. */
function copyRefreshPlugin() {
  const [from, to] = [`node_modules/${REFRESH}`, 'dist/vendor/react-refresh-webpack-plugin'];
  for (const path of ['LICENSE', 'lib', 'loader', 'options', 'client', 'overlay'])
    cpSync(`${from}/${path}`, `${to}/${path}`, { recursive: true });
  const entry = readFileSync(`${from}/client/ReactRefreshEntry.js`, 'utf8');
  const polyfill = "require('core-js-pure/features/global-this')";
  assert(entry.includes(polyfill), `${REFRESH} has changed its entry.`);
  write(
    `${to}/client/ReactRefreshEntry.js`,
    entry.replace(polyfill, "typeof self === 'undefined' ? globalThis : self"),
  );
  return [REFRESH, './vendor/react-refresh-webpack-plugin/lib/index.js'];
}

export async function writeVendored() {
  assert.deepEqual(
    manifestOf('.').optionalDependencies,
    manifestOf('node_modules/sass-embedded').optionalDependencies,
    "Sass's binaries must be those of the sass-embedded that is bundled. Copy its optionalDependencies to package.json.",
  );
  return Object.fromEntries([...(await Promise.all(REQUESTS.map(bundle))), copyRefreshPlugin()]);
}
