const { browserTest, build, png, project } = require('../../support');

describe('markdown', () => {
  browserTest('emits images, linked assets and front matter paths, and leaves other links alone', async () => {
    const site = await build({
      'src/a.md': Buffer.from(
        `\uFEFF+++\r\ncover = "./img/c.png"\r\nnext = "./b.md"\r\n+++\r\n![a](<img/my é.png>) ![b][ref] <img src=img/c.png srcset="img/c.png 2x">\r\n\r\n[pdf](doc.pdf#page=2) [b](b.md) [top](#top) [out](https://x.test/a.pdf) ~~no~~ \`![x](none.png)\`\r\n\r\n| a |\r\n|---|\r\n| 1 |\r\n\r\n[ref]: ./img/b.png\r\n`,
        'utf16le',
      ),
      'src/img/my é.png': png(2),
      'src/img/b.png': png(3),
      'src/img/c.png': png(4),
      'src/b.md': '',
      'src/doc.pdf': '%PDF',
      'src/index.js':
        "import { html, frontMatter } from './a.md'; document.body.innerHTML = html; window.result = frontMatter;",
    });
    const page = await site.open('', { base: '/blog/' });
    const { cover, next } = await page.result();
    const sources = await page.$$eval('img', (images) => images.map((image) => image.src));
    expect(await Promise.all([...sources, cover].map(page.imageWidth))).toEqual([2, 3, 4, 4]);
    expect(
      await page.$$eval('a', (links) =>
        links.map((link) => (link.pathname.endsWith('.pdf') ? link.href : link.getAttribute('href'))),
      ),
    ).toEqual([
      expect.stringMatching(/\/blog\/assets\/doc\.\w{8}\.pdf#page=2$/),
      'b.md',
      '#top',
      'https://x.test/a.pdf',
    ]);
    expect([next, await page.textContent('s'), await page.textContent('td')]).toEqual(['./b.md', 'no', '1']);
  });

  test.each([
    ['---\na: 1\n---\n\n![x](./gone.png)', /src\/a\.md:5: \.\/gone\.png does not exist/],
    ['---\na: 1\na: 2\n---\n', /src\/a\.md:3:\d+: in the front matter, duplicated/],
  ])('%j names its line', async (text, message) => {
    expect(await project({ 'src/a.md': text, 'src/index.js': "import a from './a.md'; self.a = a;" }).fail()).toMatch(
      message,
    );
  });
});

test('a long document is rendered as markdown-it renders it whole, with its images', async () => {
  const section = (id) => `## Tea ${id}\n\n- *a* \\* [b][ref]\n\n  > c &amp; d\n\n| e |\n| - |\n| f |\n\n`;
  const text = `${Array.from({ length: 600 }, (_, id) => section(id)).join('')}![](./a.png)\n\n[ref]: https://example.com/`;
  const site = await build({
    'src/a.md': text,
    'src/a.png': png(3),
    'src/index.js': "import { html } from './a.md'; globalThis.result = html;",
  });
  const MarkdownIt = globalThis.worker.require('markdown-it');
  const html = await site.evaluate();
  expect(html.replace(/[^"]*assets\/a\.\w{8}\.png/, './a.png')).toBe(
    new MarkdownIt({ html: true, xhtmlOut: true }).render(text),
  );
  expect(html).toContain('assets/a.');
});
