const { onRspack, project } = require('../support');

test('each tool of a newer major than those tested gets one warning, for all configs', async () => {
  const [newer, tested] = onRspack ? ['@rspack/cli', 2] : ['webpack-cli', 8];
  const site = project({ 'src/index.js': '' }, "[createConfig(), createConfig({ outDir: 'other' })]");
  const install = (version) => site.write({ [`node_modules/${newer}/package.json`]: { name: newer, version } });
  install(`${tested}.99.0`);
  expect(await site.build()).not.toContain('is newer');
  install(`${tested + 1}.0.0-beta.1`);
  expect((await site.build()).match(/\S+ \S+ is newer.*/g)).toEqual([
    expect.stringMatching(`^${newer} ${tested + 1}.0.0-beta.1 is newer .* install ${newer}@${tested}.$`),
  ]);
});
