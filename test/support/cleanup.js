const perTest = [];
const perFile = [];

/** Runs them all, so that one which fails leaves no server open. */
async function run(list) {
  const errors = [];
  for (const cleanup of list.splice(0).reverse())
    await Promise.resolve()
      .then(cleanup)
      .catch((error) => errors.push(error));
  if (errors.length) throw errors[0];
}

afterEach(() => run(perTest));
afterAll(() => run(perFile));

module.exports = { afterTest: (cleanup) => perTest.push(cleanup), afterFile: (cleanup) => perFile.push(cleanup) };
