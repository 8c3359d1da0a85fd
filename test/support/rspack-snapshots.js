// Keeps the snapshots of the "rspack" project apart from webpack's.
const { basename, dirname, join } = require('node:path');

const ENDING = '.rspack.snap';

module.exports = {
  resolveSnapshotPath: (test) => join(dirname(test), '__rspack__', basename(test) + ENDING),
  resolveTestPath: (snapshot) => join(dirname(dirname(snapshot)), basename(snapshot, ENDING)),
  testPathForConsistencyCheck: join('test', 'a.test.js'),
};
