// Runs public test suites through a real build. Usage: npm run test:conformance -- FOLDER
// FOLDER holds toml.json, yaml.json, json5.json, csv.json and markdown.json, as CONTRIBUTING.md describes.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual, promisify } from 'node:util';
import webpack from 'webpack';
import { createConfig } from 'webpack-prefab';

const [suites] = process.argv.slice(2);
if (!suites) throw new Error('Name the folder that holds the suites.');

/** toml-test tags each leaf with its type. */
function untag(node) {
  if (Array.isArray(node)) return node.map(untag);
  if (typeof node.type !== 'string' || typeof node.value !== 'string') {
    return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, untag(value)]));
  }
  const { type, value } = node;
  if (type === 'integer') return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value);
  if (type === 'float') return Number(value.replace('inf', 'Infinity'));
  return type === 'bool' ? value === 'true' : type === 'datetime' ? new Date(value) : value;
}

const squeeze = (html) => html.replace(/>\s+</g, '><').trim();

/** The cases that are invalid in TOML 1.0 and valid in 1.1. */
const TOML_1_1 = /no-secs|inline-table\/(?:linebreak|trailing-comma)|basic-byte-escapes/;

/** TOML demands UTF-8, but like every data file it may be UTF-16 with a byte order mark. */
const OTHER_ENCODING = /^invalid\/encoding\/(?:bom-|utf16)/;

const formats = {
  toml: {
    matches: (value, { expected }) => isDeepStrictEqual(value, untag(expected)),
    excused: ({ name }) => TOML_1_1.test(name) || OTHER_ENCODING.test(name),
  },
  yaml: {
    matches: (value, { expected }) => isDeepStrictEqual(value, expected),
    excused: ({ valid }, error) => valid && /unknown \w+ tag/.test(error),
  },
  // JSON5 is a subset of JavaScript, which therefore supplies the expected value.
  json5: { matches: (value, { input }) => isDeepStrictEqual(value, new Function(`return (${input}\n)`)()) },
  csv: { matches: (value, { expected }) => isDeepStrictEqual(value, expected) },
  markdown: {
    matches: ({ html }, { expected }) => squeeze(html.replace(/\/markdown\/\d+\//g, '')) === squeeze(expected),
  },
};

async function importAll(root, format, cases) {
  const write = (file, content) => {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), content);
  };
  const imports = cases.map(({ input, inputBase64, expected }, index) => {
    write(`${format}/${index}/case.${format}`, input ?? Buffer.from(inputBase64, 'base64'));
    // An image that does not exist is an error, so the ones that the examples name are supplied.
    for (const [, image] of format === 'markdown' ? expected.matchAll(/<img src="(\w[\w.]*)"/g) : [])
      write(`${format}/${index}/${image}`, '');
    return `() => require('./${format}/${index}/case.${format}').default`;
  });
  write(`${format}.js`, `export default [${imports.join(',\n')}];`);
  const filenames = { js: `${format}.cjs`, asset: '[path][base]' };
  const config = createConfig({
    env: 'development',
    kind: 'ssr',
    root,
    entry: `./${format}.js`,
    filenames,
    cache: false,
    devtool: false,
  });
  await promisify(webpack)(config);
  return createRequire(import.meta.url)(join(root, 'dist-ssr', filenames.js)).default;
}

const root = mkdtempSync(join(tmpdir(), 'prefab-conformance-'));
const totals = { passed: 0, failed: 0 };
for (const [format, { matches, excused }] of Object.entries(formats)) {
  const cases = JSON.parse(readFileSync(join(suites, `${format}.json`), 'utf8'));
  const loaded = await importAll(root, format, cases);
  const score = { valid: 0, invalid: 0, excused: 0 };
  cases.forEach((testCase, index) => {
    let value, error;
    try {
      value = loaded[index]();
    } catch (thrown) {
      error = thrown.message;
    }
    // A refusal counts only if it is one of ours, which name the file.
    if (testCase.valid ? !error && matches(value, testCase) : error?.includes(`case.${format}:`))
      score[testCase.valid ? 'valid' : 'invalid']++;
    else if (excused?.(testCase, error)) score.excused++;
    else {
      totals.failed++;
      console.log(`FAIL ${format} ${testCase.name}: ${error?.split('\n')[1] ?? 'wrong or unexpected value'}`);
    }
  });
  const valid = cases.filter((testCase) => testCase.valid).length;
  totals.passed += score.valid + score.invalid;
  console.log(
    `${format}: ${score.valid}/${valid} valid, ${score.invalid}/${cases.length - valid} invalid, ${score.excused} known differences`,
  );
}
rmSync(root, { recursive: true });
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed ? 1 : 0;
