const sharp = require('sharp');
const { browserTest, build, noise, png, project, show, svg } = require('./support');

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

describe('gltf', () => {
  const model = (uri) => ({
    asset: { version: '2.0' },
    buffers: [{ uri: 'data:application/octet-stream;base64,AA==' }],
    images: [{ uri }],
  });
  const files = {
    'src/a/a.gltf': model('../maps/b%C3%B6%20x.png'),
    'src/b.gltf': model('maps/bö x.png'),
    'src/maps/bö x.png': png(5),
    'src/index.js': `import a from './a/a.gltf'; import json from './b.gltf?json';
      const texture = (url) => fetch(url).then((response) => response.json()).then(({ images }) => url.replace(/[^/]*$/, '') + images[0].uri);
      window.result = Promise.all([texture(a), texture(new URL('./b.gltf', import.meta.url).href), json.images[0].uri]);`,
  };

  browserTest.each([{}, { env: 'development' }, { publicPath: '/x/' }])(
    'points at one shared texture with %j',
    async (options) => {
      const site = await build(files, options);
      const page = await site.open('', { base: '/x/' });
      expect(await Promise.all((await page.result()).map(page.imageWidth))).toEqual([5, 5, 5]);
      expect([site.list(/png/).length, site.read(/gltf/)]).toEqual([1, expect.stringContaining('base64,AA==')]);
    },
  );

  test("a changed texture changes the models' hashes, and a missing one is reported", async () => {
    const site = await build(files);
    const before = site.list(/gltf/);
    site.write({ 'src/maps/bö x.png': png(6) });
    await site.build();
    expect(site.list(/gltf/).map((name) => before.includes(name))).toEqual([false, false]);
    site.remove('src/maps');
    expect(await site.fail()).toMatch(/src\/b\.gltf:1: maps\/bö x\.png does not exist/);
  });
});

describe('assets', () => {
  test('each kind of file gives what it should', async () => {
    const imports = [
      'a.PNG',
      'a.PNG?url',
      'big.png?inline',
      'a.MP4',
      'a.vtt',
      'a.glb',
      'a.dat',
      'a.txt',
      'a.ts?raw',
      'a.ts?url',
      'a.csv?raw',
      'a.html',
    ];
    const site = await build(
      {
        'src/a.PNG': png(2),
        'src/big.png': png(41),
        'src/a.MP4': 'v',
        'src/a.vtt': 'WEBVTT',
        'src/a.glb': 'g',
        'src/a.dat': noise(5000),
        'src/a.txt': Buffer.from('\uFEFFé', 'utf16le'),
        'src/a.ts': 'let  a: 1',
        'src/a.csv': 'a\n1',
        'src/a.html': '<img src="big.png"> ${x} <%= y %>',
        'src/index.js': `${imports.map((name, index) => `import v${index} from './${name}';`).join('')} globalThis.result = [${imports.map((_, index) => `v${index}`)}];`,
      },
      { publicPath: '/', hashing: false, assets: { include: ['.dat'] } },
    );
    const inlined = expect.stringMatching(/^data:image\/png/);
    expect(await site.evaluate()).toEqual([
      inlined,
      '/assets/a.PNG',
      inlined,
      '/assets/a.MP4',
      '/assets/a.vtt',
      '/assets/a.glb',
      '/assets/a.dat',
      'é',
      'let  a: 1',
      '/assets/a.ts',
      'a\n1',
      '<img src="/assets/big.png"> ${x} <%= y %>',
    ]);
  });

  test('a script that is used by its URL is neither compiled nor minified', async () => {
    const site = await build({
      'src/a.js': 'var  spaced = 1;',
      'src/index.js': "self.a = new URL('./a.js', import.meta.url);",
    });
    expect(site.read(/assets/)).toBe('var  spaced = 1;');
  });

  browserTest('odd names load, and a small sprite works in <use>', async () => {
    const site = await build({
      'src/a#1.png': png(41),
      'src/50% (é).png': png(42),
      'src/sprite.svg': svg(9, '<symbol id="dot"><rect width="6" height="6"/></symbol>'),
      'src/a.css': '.a { background: url(./a%231.png); }',
      'src/index.js': `import './a.css'; import a from './a#1.png'; import b from './50% (é).png'; import sprite from './sprite.svg'; ${show('<p class="a">x</p><svg><use/></svg>')}
        document.querySelector('use').setAttribute('href', sprite + '#dot'); window.result = [a, b];`,
    });
    const page = await site.open();
    expect([
      ...(await Promise.all((await page.result()).map(page.imageWidth))),
      await page.backgroundWidth('.a'),
    ]).toEqual([41, 42, 41]);
    await page.waitForFunction(() => document.querySelector('use').getBBox().width === 6);
  });
});

describe('images', () => {
  const photo = () =>
    sharp(png(200))
      .resize(200, 100)
      .withMetadata({ orientation: 6 })
      .withIccProfile('p3')
      .jpeg({ quality: 100 })
      .toBuffer();
  const metadata = (site, pattern) => sharp(site.path(`dist/${site.list(pattern)[0]}`)).metadata();

  test('compresses, keeping orientation, colour, viewBox and ids, and never grows a file', async () => {
    const files = {
      'src/a.jpg': await photo(),
      'src/small.jpg': await sharp(png(200)).jpeg({ quality: 5, mozjpeg: true }).toBuffer(),
      'src/a.svg':
        '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" viewBox="0 0 9 9">  <!-- note -->  <defs><symbol id="unused-here"><path d="M 0.000 0 L 1 1"/></symbol></defs></svg>',
      'src/index.js':
        "import a from './a.jpg?url'; import b from './small.jpg?url'; import c from './a.svg'; self.a = [a, b, c];",
    };
    const site = await build(files, { images: true, hashing: false });
    const emitted = site.contents();
    expect(await metadata(site, /a\.jpg/)).toMatchObject({ width: 100, height: 200, hasProfile: true });
    expect(emitted['assets/a.jpg'].length).toBeLessThan(files['src/a.jpg'].length);
    expect(emitted['assets/small.jpg'].length).toBeLessThanOrEqual(files['src/small.jpg'].length);
    expect(emitted['assets/a.svg']).toMatch(/viewBox="0 0 9 9"><defs><symbol id="unused-here">/);
  });

  test.each(['development', 'production'])('variants work in %s', async (env) => {
    const site = await build(
      {
        'src/a.jpg': await photo(),
        'src/a.css': 'a { background: url(./a.jpg?as=avif) }',
        'src/index.js':
          "import './a.css'; import a from './a.jpg?as=webp'; import b from './a.jpg?w=50&url'; self.a = [a, b];",
      },
      { env, images: true },
    );
    expect([
      await metadata(site, /webp$/),
      await metadata(site, /avif$/),
      await metadata(site, /50w.*jpg$/),
    ]).toMatchObject([{ format: 'webp' }, { compression: 'av1' }, { width: 50, height: 100 }]);
  });

  test('a variant without the fragment is an error, not the unchanged image', async () => {
    expect(
      await project({ 'src/a.png': png(41), 'src/index.js': "import a from './a.png?w=20'; self.a = a;" }).fail(),
    ).toContain('needs the "images" fragment');
  });
});
