const perTest = [];
const perFile = [];

const run = async (list) => {
  for (const cleanup of list.splice(0).reverse()) await cleanup();
};

afterEach(() => run(perTest));
afterAll(() => run(perFile));

module.exports = { afterTest: (cleanup) => perTest.push(cleanup), afterFile: (cleanup) => perFile.push(cleanup) };
