// The snippets that are sources, each built with the config of its section and opened in a page.

const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { browserTest, project, RED, REPOSITORY, svg } = require('../support');

function section(file, title) {
  const text = readFileSync(join(REPOSITORY, 'docs', file), 'utf8')
    .split(`\n## ${title}\n`)[1]
    .split('\n## ')[0];
  const blocks = [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)];
  const code = (...languages) => blocks.find(([, language]) => languages.includes(language))?.[2];
  return { config: code('ts'), source: code('js', 'jsx', 'tsx'), other: code('sh', 'text') };
}

async function built(config, files) {
  const site = project({ ...files, ...(config && { 'webpack.config.ts': config }) }, config ? null : {});
  await site.build(['--no-cache']);
  return site;
}

const react =
  "import { createRoot } from 'react-dom/client'; import { App } from './App'; createRoot(root).render(<App />);";
const hooks = `import { useState } from 'react';
  export function App() { const [color] = useState('red'); return <p style={{ color }}>Tea</p>; }`;

browserTest.each([
  ['React Compiler', { 'src/App.jsx': hooks }, /memo_cache_sentinel|\[0\]!==/],
  ['Emotion', {}, /emotion/],
  ['styled-components', {}, /styled/],
  ['Preact', { 'src/App.jsx': hooks }, /^(?![^]*react\.dev\/errors)/],
])('%s', async (title, files, inBundle) => {
  const { config, source } = section('frameworks.md', title);
  const site = await built(config, { 'src/index.jsx': react, 'src/App.jsx': source ?? '', ...files });
  await (await site.open()).waitForCss('p', 'color', RED);
  expect(site.js).toMatch(inBundle);
});

browserTest('Svelte', async () => {
  const site = await built(section('frameworks.md', 'Svelte').config, {
    'src/index.js':
      "import { mount } from 'svelte'; import App from './App.svelte'; mount(App, { target: document.body });",
    'src/App.svelte': '<p>Tea</p><style>p { color: red }</style>',
  });
  expect(await (await site.open()).css('p', 'color')).toBe(RED);
});

browserTest('Leaflet', async () => {
  const page = await (await built(undefined, { 'src/index.js': section('frameworks.md', 'Leaflet').source })).open();
  const widths = (images) => Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth)));
  expect(await page.$$eval('img', widths)).toEqual([41, 25]);
});

browserTest('import.meta.glob', async () => {
  const site = await built(undefined, {
    'src/all.js': section('frameworks.md', 'Many files at once').source,
    'src/pages/home.js': "export default 'home';",
    'src/posts/one.md': '# One',
    'src/index.js':
      "import { pages, posts } from './all'; window.result = pages['./pages/home.js']().then((page) => [page.default, posts]);",
  });
  expect(await (await site.open()).result()).toEqual(['home', { './posts/one.md': '<h1>One</h1>\n' }]);
});

browserTest("getting started, under the deployment page's security policy", async () => {
  const { source, other } = section('getting-started.md', 'Add styles, an image and data');
  const policy = section('deployment.md', 'A content security policy').other.split(': ').slice(1).join(': ').trim();
  const site = await built(undefined, {
    '.env': other,
    'src/index.html': `<head><meta http-equiv="Content-Security-Policy" content="${policy}"></head><div id="root"></div>`,
    'src/index.jsx': react,
    'src/App.tsx': source,
    'src/App.module.scss': '.shop { color: red }',
    'src/logo.svg': svg(3),
    'src/teas.csv': 'name\nSencha\n',
  });
  const page = await site.open();
  expect([await page.innerText('p'), await page.css('p', 'color'), await page.getAttribute('img', 'alt')]).toEqual([
    'Sencha',
    RED,
    'Green Leaf',
  ]);
});
