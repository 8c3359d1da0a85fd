const { browserTest, build, noise, png, show, svg } = require('../../support');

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
