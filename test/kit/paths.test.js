const { internal } = require('../support/internal');

const { inOneSpelling } = internal('src/shared/util');

test.each([
  ['C:\\Shop\\src\\A.js', 'c:\\shop', 'c:\\shop\\src\\A.js'],
  ['c:/shop/src', 'C:\\Shop\\web', 'C:\\Shop\\src'],
  ['D:\\shop', 'c:\\shop', 'D:\\shop'],
  ['\\\\SERVER\\Share\\shop\\a', '\\\\server\\share\\Shop', '\\\\server\\share\\Shop\\a'],
])('on Windows, %s in the working directory %s is %s', (path, cwd, expected) =>
  expect(inOneSpelling(path, cwd, '\\')).toBe(expected),
);
