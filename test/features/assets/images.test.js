const sharp = require('sharp');
const { build, png, project } = require('../../support');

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
