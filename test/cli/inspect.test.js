const { onRspack, project } = require('../support');

describe('inspect', () => {
  const site = () =>
    project(
      { 'src/a.scss': '', 'src/logo.svg': '', 'src/icons/a.svg': '' },
      "(env) => merge(createConfig({ hashing: { length: Number(env.length ?? 8) }, copy: false }), { module: { rules: [{ test: /icons/, use: ['b-loader', 'a-loader'] }] } })",
    );

  test('shows the env, its reason, the fragments and the config', async () => {
    const output = await site().prefab(['inspect', '--env', 'preset=staging', '--env', 'length=12']);
    expect(output).toContain('env: staging (mode production, extends production), chosen by --env preset=staging');
    for (const line of [/hashing +on, changed by you/, /copy +off\n/, /css +on\n/, /hashDigestLength: 12/])
      expect(output).toMatch(line);
    // Ours take a line each, and the user's are shown whole.
    expect(output).toMatch(/\n {2}markdown +\/.*\/i: webpack-prefab:markdown\n/);
    expect(output).toMatch(/'\[built-in rules\]',\s+\{[^}]*'\/icons\/', use: \[ 'b-loader', 'a-loader' \]/);
    expect(output.split('\n').length).toBeLessThan(200);
  });

  test("says which rule takes a file, whose it is, and its loaders' order", async () => {
    const file = async (path) => JSON.parse(await site().prefab(['inspect', path, '--json'])).file;
    expect(await file('src/logo.svg')).toMatchObject({
      rules: [{ owner: 'built-in', fragment: 'assets' }],
      type: 'asset',
      loaders: [],
    });
    expect(await file('src/icons/a.svg')).toMatchObject({
      rules: [{ owner: 'yours' }],
      loaders: ['a-loader', 'b-loader'],
    });
    expect(await site().prefab(['inspect', 'src/a.scss'])).toMatch(
      /built-in "css" fragment[^]*route +chain, since it is not plain CSS[^]*sass-loader -> .*css-loader -> /,
    );
  });

  test.each([
    ['a.module.css', '.nav-item, .navBar { top: 0 }', {}, onRspack ? 'built-in' : 'direct'],
    ['a.module.css', '.default { top: 0 }', {}, onRspack ? 'chain, since it has the name "default"' : 'direct'],
    ['a.css', 'a { mask: url(a.svg#b) }', {}, 'chain, since it has the URL "a.svg#b"'],
    ['a.css', 'a { top: 0', {}, 'chain, since it leaves something open'],
    ['a.css', '', { css: { postcss: { plugins: [] } } }, 'chain, since PostCSS runs'],
    ['a.css', '', { css: { extract: false } }, 'style tags'],
    ['a.css?inline', '', {}, 'text'],
  ])('gives the route of %s with %s %j', async (request, css, options, route) => {
    const site = project({ [request.split('?')[0]]: css }, options);
    expect(await site.prefab(['inspect', request])).toContain(`route    ${route}`);
  });

  test('has --help', async () =>
    expect(await site().prefab(['inspect', '--help'])).toContain('webpack-prefab inspect [FILE]'));

  test.each([
    [['inspct'], 'Did you mean "inspect"?'],
    [['inspect', '--nope'], "Unknown option '--nope'"],
    [['inspect', 'gone.svg'], 'There is no file gone.svg'],
    [['inspect', '--config', 'gone.js'], 'There is no config file gone.js'],
    [['inspect', '--env', 'preset=nope'], 'unknown env "nope"'],
  ])('%j fails plainly', async (args, message) => {
    const output = await site().prefab([...args], { fails: true });
    expect(output).toContain(message);
    expect(output).not.toMatch(/^\s+at /m);
  });
});
