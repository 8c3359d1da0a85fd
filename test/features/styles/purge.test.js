const { browserTest, build, RED } = require('../../support');

browserTest('purge reads modules, templates and content, spares CSS modules, and hashes what is left', async () => {
  const names = ['script', 'template', 'php', 'safe', 'unused', 'md\\:w-1\\/2'];
  const site = await build(
    {
      'src/a.css': names.map((name, index) => `.${name} { order: ${index} }`).join('\n'),
      'src/linked.scss': '.template { color: red } .unused { color: blue }',
      'src/b.module.css': '.card article { order: 9 }',
      'src/index.html': '<link rel="stylesheet" href="./linked.scss"><p class="template md:w-1/2">x</p>',
      'views/page.php': '<p class="php">',
      'src/index.js': "import './a.css'; import './b.module.css'; document.body.className = 'script';",
    },
    { purge: { content: ['views/**/*.php'], safelist: ['safe'] } },
  );
  expect(names.filter((name) => !site.css.includes(`.${name}`))).toEqual(['unused']);
  expect(site.css).toContain('article');
  expect(await (await site.open()).css('p', 'color')).toBe(RED);
  const before = site.list(/\.css$/);
  site.write({ 'views/page.php': '<p class="unused">' });
  await site.build();
  expect(site.list(/\.css$/).filter((name) => before.includes(name))).toEqual([]);
  expect(await (await site.open()).css('p', 'color')).toBe(RED);
});
