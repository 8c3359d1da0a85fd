const { project } = require('../../support');

describe('define', () => {
  test('files layer along the extends chain, under the real environment', async () => {
    const names = ['.env', '.env.local', '.env.production', '.env.production.local', '.env.qa', '.env.qa.local'];
    const files = Object.fromEntries(
      names.map((name, index) => [
        name,
        [...'ABCDEFG']
          .slice(index)
          .map((letter) => `PUBLIC_${letter}=${name}`)
          .join('\r\n'),
      ]),
    );
    const site = project(
      {
        ...files,
        'src/index.js': "globalThis.result = [...'ABCDEFG'].map((letter) => import.meta.env['PUBLIC_' + letter]);",
      },
      { env: 'qa', envs: { qa: {} } },
    );
    await site.build([], { PUBLIC_G: 'real' });
    expect(await site.evaluate()).toEqual([...names, 'real']);
  });

  test('only public names reach the bundle, and values are values', async () => {
    const site = project(
      {
        '.env': '\uFEFFPUBLIC_A=pa$word\nSECRET=from-file\nHOST=h\nPUBLIC_URL=https://${HOST}/',
        'src/index.js':
          'const { PUBLIC_A } = process.env; globalThis.all = [process.env, import.meta.env]; globalThis.result = [PUBLIC_A, process.env.PUBLIC_URL, process.env.SECRET, import.meta.env.CODE, process.env.NESTED.list, import.meta.env.MODE, all[0].NODE_ENV];',
      },
      { define: { values: { CODE: 'alert("x")', NESTED: { list: ['a', 1] } } } },
    );
    expect(await site.build([], { OTHER: 'from-shell' })).toMatch(
      /process\.env\.SECRET is undefined here[^]*with 1 warning/,
    );
    expect(site.js).not.toMatch(/from-file|from-shell/);
    expect(await site.evaluate()).toEqual([
      'pa$word',
      'https://h/',
      undefined,
      'alert("x")',
      ['a', 1],
      'production',
      'production',
    ]);
  });
});
