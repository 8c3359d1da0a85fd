const { build, project, until } = require('../../support');

describe('copy', () => {
  test('copies public/ and patterns, but not the template', async () => {
    const site = await build(
      {
        'src/index.js': '',
        'public/index.html': '<title><%= title %></title>',
        'public/.well-known/[id].txt': 'a',
        'public/a.css': 'a  { }',
        'docs/x/b.txt': 'b',
        'c.txt': 'c',
      },
      "createConfig({ html: { title: 'T' }, copy: { patterns: [{ from: 'docs', to: 'help' }, { from: 'c.txt', to: 'big/C.txt', transform: (text) => String(text).toUpperCase() }] } })",
    );
    expect(site.contents()).toMatchObject({
      '.well-known/[id].txt': 'a',
      'a.css': 'a  { }',
      'help/x/b.txt': 'b',
      'big/C.txt': 'C',
      'index.html': expect.stringContaining('<title>T<'),
    });
  });

  test('leaves the public folder alone when the output is in it', async () => {
    const site = await build(
      { 'src/index.js': '', 'public/index.php': '<?php' },
      { outDir: 'public/build', html: false },
    );
    expect(site.list(/php/, 'public')).toEqual(['index.php']);
  });
});

test('a glob keeps the folders below its base, and a pattern names each file', async () => {
  const patterns = [
    { from: 'art/**/*.png', to: 'plain' },
    { from: 'art', to: 'img/[path][name].[contenthash:6][ext]' },
    { from: 'nothing/*' },
  ];
  const site = await build(
    { 'src/index.js': '', 'art/a.png': 'a', 'art/x/.b.png': 'b' },
    { html: false, manifest: true, copy: { patterns } },
  );
  expect(site.list(/png/)).toEqual(['img/a.ca9781.png', 'img/x/.b.3e23e8.png', 'plain/a.png', 'plain/x/.b.png']);
  expect(JSON.parse(site.text('dist/manifest.json'))['img/a.png']).toBe('img/a.ca9781.png');
  expect(site.output).toContain('nothing/*, which matches no file');
});

test('a watch build copies a public folder that is made later', async () => {
  const site = project({ 'src/index.js': '' });
  await site.webpack(['--watch']).prints(/Built/);
  site.write({ 'public/a.txt': 'late' });
  expect(await until(() => site.read(/a\.txt/))).toBe('late');
});
