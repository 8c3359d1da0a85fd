const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { browserTest, example, project, REPOSITORY } = require('../support');

const bin = (path) => join(REPOSITORY, 'node_modules', path);
const VITE = join(require.resolve('vite/package.json', { paths: [bin('vitest')] }), '../bin/vite.js');

browserTest('the example library passes the package checkers, and works in a webpack app and in Vite', async () => {
  const library = example('library');
  await library.build(['--no-cache']);
  await library.node([bin('publint/src/cli.js'), '--strict', '--pack', 'npm']);
  await library.node([bin('@arethetypeswrong/cli/dist/index.js'), '--pack', '.', '--exclude-entrypoints', 'style.css']);

  const app = project({
    'index.html': '<body><script type="module" src="/src/index.js"></script>',
    'src/index.js': `import { createElement } from 'react'; import { createRoot } from 'react-dom/client';
      import { Noun } from 'example-library'; import { Counter } from 'example-library/counter'; import 'example-library/style.css';
      createRoot(document.body).render(createElement(Noun, { value: 'cup' }, createElement(Counter, { start: 1 })));`,
  });
  for (const part of ['package.json', 'dist'])
    cpSync(library.path(part), app.path(`node_modules/example-library/${part}`), { recursive: true });
  await app.node([VITE, 'build', '--outDir', 'by-vite']);
  app.remove('index.html');
  app.configure({});
  await app.build();
  for (const out of ['dist', 'by-vite']) {
    const page = await app.open('', { out });
    await page.click('button');
    await page.getByText('2 cups').waitFor();
    expect(await page.css('span', 'background-color')).toBe('rgb(79, 70, 229)');
  }
});
