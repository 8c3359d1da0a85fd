const { BLUE, browserTest, png, project, RED, show, svg, until } = require('../../support');

const react = (label) => ({
  'package.json': { dependencies: { react: '*' } },
  'src/logo.svg': svg(9, '<path stroke-width="2"/>'),
  'src/App.tsx': `import { useState } from 'react'; import Logo from './logo.svg?react';
    export function App() { const [count, set] = useState(0); return <button onClick={() => set(count + 1)}>${label} {count}<Logo className="logo" /></button>; }`,
  'src/index.tsx':
    "import { createRoot } from 'react-dom/client'; import { App } from './App'; createRoot(document.getElementById('root')!).render(<App />);",
});

browserTest('Fast Refresh keeps state', async () => {
  const site = project(react('before'));
  const page = await site.dev();
  await page.click('button');
  site.write({ 'src/App.tsx': react('after')['src/App.tsx'] });
  await page.getByText('after 1').waitFor();
  expect(await page.getAttribute('svg.logo path', 'stroke-width')).toBe('2');
});

browserTest('a watch build works from disk, has no Fast Refresh, and does not loop on CSS module types', async () => {
  const files = {
    ...react('watched'),
    'src/a.module.css': '.a { top: 0 }',
    'src/a.md': '![](./a.png)',
    'src/a.png': png(3),
  };
  files['src/index.tsx'] += "import './a.module.css'; import './a.md';";
  const site = project(files, { css: { modules: { types: true } } });
  const watcher = site.webpack(['--watch', '--mode', 'development']);
  const builds = () => watcher.output.split('Built').length - 1;
  await watcher.prints(/Built/);
  expect(await (await site.open()).textContent('button')).toBe('watched 0');
  expect(site.js).not.toMatch(/\$Refresh/);

  site.write({ 'src/a.module.css': '.b { top: 0 }', 'src/a.png': png(4) });
  await until(
    () =>
      site.text('src/a.module.css.d.ts').includes('"b"') &&
      site.contents()['assets/a.png'] === png(4).toString('latin1'),
  );
  // A loop would add builds of its own to those that these edits ask for.
  const before = builds();
  for (const label of ['second', 'third', 'fourth']) {
    site.write({ 'src/a.md': label });
    await until(() => site.js.includes(`<p>${label}`));
  }
  expect(watcher.output).not.toContain('ERROR');
  expect(builds() - before).toBeLessThanOrEqual(4);
});

const vue = (label, colour) => `<script setup lang="ts">
import { ref } from 'vue';
const count = ref<number>(0);
</script>
<template><button :class="$style.wide" @click="count++">${label} {{ (count as number) }}</button><img src="./a.png"></template>
<style scoped lang="scss">$c: ${colour}; button { color: $c; background: url(./a.png); }</style>
<style module>.wide { order: 5; }</style>`;

browserTest('Vue components build, and update in place', async () => {
  const site = project({
    'package.json': { dependencies: { vue: '*' } },
    'src/App.vue': vue('before', 'red'),
    'src/a.png': png(41),
    'src/index.ts': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app'); ${show('<button id="outside">x</button>')}`,
  });
  await site.build();
  expect(site.js).not.toContain('__VUE_OPTIONS_API__');
  for (const page of [await site.open(), await site.dev()]) {
    const seen = [
      await page.css('button', 'color'),
      await page.css('button', 'order'),
      await page.backgroundWidth('button'),
      await page.imageWidth(await page.getAttribute('img', 'src')),
    ];
    expect(seen).toEqual([RED, '5', 41, 41]);
    expect(await page.css('#outside', 'color')).not.toBe(RED);
    if (!page.url().includes('localhost')) continue;
    await page.click('button');
    site.write({ 'src/App.vue': vue('after', 'blue') });
    await page.getByText('after 1').waitFor();
    await page.waitForCss('button', 'color', BLUE);
  }
});
