const { browserTest, build, png } = require('../../support');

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

test('a .glb brings the files that it names, and keeps its other bytes', async () => {
  const glb = (model) => {
    const json = Buffer.from(JSON.stringify(model).padEnd(200));
    return Buffer.concat([
      Buffer.from(Uint32Array.of(0x46546c67, 2, 232, 200, 0x4e4f534a).buffer),
      json,
      Buffer.from('\x04\0\0\0BIN\0data'),
    ]);
  };
  const whole = glb({ images: [{ bufferView: 0 }] });
  const site = await build({
    'src/a.glb': glb({ images: [{ uri: 'maps/wood.png' }] }),
    'src/whole.glb': whole,
    'src/maps/wood.png': png(3),
    'src/index.js': "import a from './a.glb'; self.all = [a, new URL('./whole.glb', import.meta.url)];",
  });
  const [a, same] = site.list(/glb$/).map((name) => Buffer.from(site.contents()[name], 'latin1'));
  const end = 20 + a.readUInt32LE(12);
  expect([a.readUInt32LE(8), end % 4, a.toString('latin1', end + 4), same.equals(whole)]).toEqual([
    a.length,
    0,
    'BIN\0data',
    true,
  ]);
  expect(site.exists(`dist/assets/${JSON.parse(a.toString('utf8', 20, end)).images[0].uri}`)).toBe(true);
});
