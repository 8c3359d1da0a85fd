// Each recipe is taken from the docs, and must do what they say.
const { readFileSync } = require('node:fs');
const { get } = require('node:https');
const { join } = require('node:path');
const { browserTest, freePort, project, REPOSITORY } = require('../support');

const textOf = (page) => readFileSync(join(REPOSITORY, `docs/${page}.md`), 'utf8');
const recipe = (page, title) => /```\w+\n([^]*?)```/.exec(textOf(page).split(`## ${title}\n`)[1])[1];
const using = (page, title, files) =>
  project({ 'src/index.js': '', ...files, 'webpack.config.ts': recipe(page, title) }, null);

test.each(
  [
    [
      'frameworks',
      'MDX',
      { 'src/a.mdx': '# Tea', 'src/index.js': "import A from './a.mdx'; globalThis.result = A({}).type;" },
      'h1',
    ],
    [
      'frameworks',
      'An SWC plugin',
      {
        'src/index.js':
          "import styled from 'styled-components'; const Cup = styled.p`top: 0`; globalThis.result = Cup.displayName.slice(-3);",
      },
      'Cup',
    ],
    [
      'recipes',
      "Node's modules in the browser",
      { 'src/index.js': "require('fs'); globalThis.result = Buffer.from('tea').toString('base64');" },
      'dGVh',
    ],
  ].map((row) => [row[1], ...row]),
)('%s', async (_, page, title, files, wanted) => {
  const site = using(page, title, files);
  await site.build(['--no-cache']);
  expect(site.js).not.toContain('require("buffer")');
  expect(await site.evaluate()).toBe(wanted);
});

test('a mock API', async () => {
  const origin = await using('recipes', 'A mock API').serve();
  expect(await (await fetch(`${origin}/api/teas`)).json()).toEqual(['sencha']);
});

test('HTTPS in development', async () => {
  const [site, port] = [using('recipes', 'HTTPS in development'), await freePort()];
  await site.ready(site.webpack(['serve', '--port', String(port)]), port);
  const answer = await new Promise((done, fail) =>
    get(`https://localhost:${port}/js/main.js`, { rejectUnauthorized: false }, done).on('error', fail),
  );
  expect(answer.resume().statusCode).toBe(200);
});

test('preloading a font', async () => {
  const site = project({
    'src/index.html': recipe('recipes', 'Preloading a font'),
    'src/index.js': "import './a.css';",
    'src/a.css': '@font-face { src: url(./fonts/tea.woff2) }',
    'src/fonts/tea.woff2': 'font'.repeat(5000),
  });
  await site.build();
  expect(site.text('dist/index.html')).toContain(/assets\/tea\.\w+\.woff2/.exec(site.css)[0]);
});

browserTest('WebAssembly runs under the policy only with the addition', async () => {
  const [policy] = /(?<=Content-Security-Policy: ).*/.exec(textOf('deployment'));
  const [addition] = /script-src 'self' 'wasm-unsafe-eval'/.exec(textOf('deployment'));
  const runs = async (content) => {
    const site = project({
      'src/index.html': `<meta http-equiv="Content-Security-Policy" content="${content}">`,
      'src/index.js':
        'window.result = WebAssembly.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0])).then(() => true, () => false);',
    });
    await site.build();
    return (await site.open('', { lenient: true })).result();
  };
  expect([await runs(policy), await runs(`${policy}; ${addition}`)]).toEqual([false, true]);
});
