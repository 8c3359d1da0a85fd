const { build, png } = require('../../support');
const app = {
  'node_modules/kit/package.json': { name: 'kit', version: '1.0.0' },
  'node_modules/kit/index.js': 'module.exports = () => Date.now();',
  'src/index.js':
    "import kit from 'kit'; import s from './a.module.css'; self.go = () => [kit(), s.a, import('./one'), import('./two')];",
  'src/a.module.css': '.a { background: url(./a.png); }',
  'src/a.png': png(41),
  'src/one.js': 'export default 1;',
  'src/two.js': 'export default 2;',
};

describe('hashing', () => {
  test.each(['production', 'staging'])('the same sources give the same bytes in any folder, in %s', async (env) => {
    const [a, b] = await Promise.all([build(app, { env }), build(app, { env })]);
    expect(a.contents()).toEqual(b.contents());
  });

  test('an edit renames only what it touches', async () => {
    const site = await build(app);
    const renamed = async (files) => {
      const before = site.list();
      site.write(files);
      await site.build();
      return site
        .list()
        .filter((name) => !before.includes(name))
        .map((name) => name.replace(/\.\w{8}\./, '.').replace(/\d+/, 'N'));
    };
    expect(await renamed({ 'src/one.js': 'export default 11;' })).toEqual(['js/N.js', 'js/runtime.js']);
    expect(await renamed({ 'src/a.module.css': '.a { top: 0; }' })).toEqual(['css/main.css']);
  });

  test('length sets the hash, and without hashes two assets of one name stay apart', async () => {
    expect((await build(app, { hashing: { length: 12 } })).list(/main|png/)).toEqual(
      Array(3).fill(expect.stringMatching(/\.\w{12}\.\w+$/)),
    );
    const site = await build(
      {
        'src/a.png': png(41),
        'src/x/a.png': png(42),
        'src/x/c.png': png(43),
        'a.png': png(44),
        'src/index.js':
          "import a from './a.png'; import b from './x/a.png'; import c from './x/c.png'; import d from '../a.png'; self.a = [a, b, c, d];",
      },
      { hashing: false },
    );
    expect(site.list(/png/)).toEqual(['assets/_/a.png', 'assets/a.png', 'assets/c.png', 'assets/x/a.png']);
  });
});
