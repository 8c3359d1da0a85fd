const { internal } = require('../../support/internal');
const { needsClassicJsx, readSwcError } = internal('src/features/scripts/swc-errors');
const { transform } = globalThis.worker.require('@swc/core');

const jsc = { parser: { syntax: 'typescript', tsx: true }, transform: { react: { runtime: 'automatic' } } };
const errorOf = (code) => transform(code, { filename: 'a.tsx', swcrc: false, jsc }).catch((error) => error);

test.each([
  ['const a: = 1;', { line: 1, column: 10 }],
  ['\n\nconst a = <p>\n</b>;', { line: 4 }],
  ['let a;\nconst b = `', { line: 2 }],
])("SWC's error for %j is understood", async (code, position) => {
  expect(readSwcError(await errorOf(code))).toMatchObject({ position, message: expect.stringMatching(/^\w.*$/) });
});

test('a @jsx comment is told from a syntax error', async () => {
  expect([await errorOf('/** @jsx h */ <p />'), await errorOf('<p')].map(needsClassicJsx)).toEqual([true, false]);
});
