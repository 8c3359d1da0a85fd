const { internal } = require('../support/internal');
const { readCommandLine } = internal('src/kit/command-line');

const read = (line, script = '/app/node_modules/.bin/webpack') => readCommandLine(['node', script, ...line.split(' ')]);

test.each([
  ['serve --port 1', { serve: true, watch: false }],
  ['--no-color s --no-hot --no-client', { serve: true, color: false, hot: false, client: false }],
  ['--env server', { serve: false, env: ['server'] }],
  ['--config-name client server', { serve: false }],
  ['--name watch', { watch: false }],
  ['build --entry serve', { serve: false }],
  ['-w', { watch: true }],
  ['w', { watch: true }],
  ['--env a b=1 --json --env=preset=qa', { env: ['a', 'b=1', 'preset=qa'], preset: 'qa', json: true }],
  ['--json=stats.json --progress=profile', { json: true, progress: true }],
  ['--mode development --mode=production', { mode: 'production' }],
  ['-c a.js -o out', { json: false, watch: false, mode: undefined }],
])('webpack %s', (line, expected) => expect(read(line)).toMatchObject({ cli: true, ...expected }));

test("another program's flags are not read", () => {
  expect(read('serve --mode development', '/app/build.js')).toMatchObject({
    cli: false,
    serve: false,
    mode: undefined,
  });
});

test.each([
  [['-c', 'a.mjs', 'serve'], true],
  [['--config=a.mjs', '--env', 'preset=qa', 'dev'], true],
  [['--watch', 'serve'], true],
  [['-c', 'serve'], false],
  [['build', '--config-name', 'serve'], false],
])('rspack %j serves: %s', (args, serve) => {
  expect(readCommandLine(['node', '/bin/rspack.js', ...args]).serve).toBe(serve);
});
