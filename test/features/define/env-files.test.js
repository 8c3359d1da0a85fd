const { build, onRspack } = require('../../support');

test.each([
  ['${UNSET:-${BASE}/a}', 'base/a'],
  ['${UNSET:-$BASE}', 'base'],
  ['${BASE:-${UNSET}}', 'base'],
  ['${UNSET:-${UNSET:-{"a":1}}}', '{"a":1}'],
  ['${BASE:+yes}${UNSET:+no}', 'yes'],
  ['pa$word $unknown v$BASE \\$BASE', 'pa$word $unknown vbase $BASE'],
  ["'Hello ${name}'", 'Hello ${name}'],
  ['"#ff0000" # a colour', '#ff0000'],
  ['red # a colour', 'red'],
  ['Hello ${name}', 'Hello ', /\.env:3: PUBLIC_A uses \$\{name\}, which is not set/],
  ["'${BASE}'", 'base', /\.env:3: PUBLIC_A has \$\{BASE\} replaced/],
  ['#ff0000', '', /\.env:3: PUBLIC_A ends at its "#"/],
  ['https://a.test/#/home', 'https://a.test/', /PUBLIC_A ends at/],
])('PUBLIC_A=%s', async (written, value, warning = /compiled successfully/) => {
  const site = await build({
    '.env': `BASE=base\r\nword=w\r\nPUBLIC_A=${written}\r\nSECRET=a#b`,
    'src/index.js': 'globalThis.result = import.meta.env.PUBLIC_A;',
  });
  expect(await site.evaluate()).toBe(value);
  expect(site.output).toMatch(warning);
  expect(site.output).not.toContain('SECRET');
});

test('reading a variable that is not public gives its name, and never its value', async () => {
  const plugin = "new (require('webpack').DefinePlugin)({ 'process.env.F_URL': '1' })";
  const site = await build(
    {
      '.env': ['A', 'B', 'C', 'D', 'E', 'F'].map((name) => `${name}_URL=hidden-value`).join('\n'),
      'node_modules/kit/index.js': 'self.e = process.env.E_URL;',
      'src/index.js': `import 'kit'; // process.env.D_URL\nconst { B_URL } = import.meta.env;\nself.a = [process.env.A_URL, B_URL, process.env['C_URL'], process.env.F_URL, process.env.OTHER];`,
    },
    // Rspack does not tell what one plugin has another define.
    `merge(createConfig(), { plugins: [${onRspack ? plugin : `(compiler) => ${plugin}.apply(compiler)`}] })`,
  );
  expect(site.output.match(/src\/index\.js:\d: \S+/g).sort()).toEqual([
    'src/index.js:2: import.meta.env.B_URL',
    'src/index.js:3: process.env.A_URL',
    'src/index.js:3: process.env.C_URL',
  ]);
  expect(site.output + site.js).not.toContain('hidden-value');
});

test('prefix takes a list, and constants may have the names that the bundler defines', async () => {
  const site = await build(
    {
      '.env': 'A_1=a\nB_1=b\nC_1=c',
      'src/index.js':
        'const env = process.env; globalThis.result = [env.A_1, env.B_1, env.C_1, env.NODE_ENV, import.meta.env.BASE_URL];',
    },
    { define: { prefix: ['A_', 'B_'], values: { BASE_URL: '/shop/' } } },
  );
  expect(await site.evaluate()).toEqual(['a', 'b', undefined, 'production', '/shop/']);
});
