const { build } = require('../../support');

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
