// Node, running the sources, is the judge: a built library must do the same, in each format, with and without preserveModules.
// GRAPHS=200 tries more, and SEED=7 starts elsewhere.
const fc = require('fast-check');
const { project } = require('../../support');

const COUNT = Number(process.env.GRAPHS ?? 4);
const SEED = Number(process.env.SEED ?? 32);

const source = fc.record({
  type: fc.constantFrom('mjs', 'mjs', 'mjs', 'mjs', 'cjs', 'json'),
  directive: fc.constantFrom('', '', '', '', "'use client';"),
  imports: fc.array(fc.record({ to: fc.nat(20), how: fc.constantFrom('bare', 'named', 'named', 'star', 'lazy') }), {
    maxLength: 4,
  }),
});
const graph = fc.record({
  modules: fc.array(source, { minLength: 5, maxLength: 10 }),
  entries: fc.integer({ min: 1, max: 3 }),
});

/**
 * Each module logs when it runs, and has a counter. `poke(seen)` counts up in every module that it reaches, so a second copy
 * of one shows. CommonJS requires only CommonJS and JSON that come later.
 */
function sourcesOf({ modules, entries }) {
  const typeOf = (index) => (index < entries ? 'mjs' : modules[index].type);
  const nameOf = (index) => `m${index}.${typeOf(index)}`;
  function esm({ directive, imports }, index) {
    const [head, pokes] = [[], []];
    for (const [position, { to, how }] of imports.entries()) {
      const [target, own] = [to % modules.length, `i${position}`];
      const from = `'./${nameOf(target)}'`;
      const json = typeOf(target) === 'json';
      if (target === index) continue;
      if (json) head.push(`import ${own} from ${from} with { type: 'json' };`);
      else if (how === 'bare') head.push(`import ${from};`);
      else if (how === 'star' && typeOf(target) === 'mjs') head.push(`export * from ${from};`);
      else if (how !== 'lazy') head.push(`import { poke${target} as ${own} } from ${from};`);
      if (json) pokes.push(`log.push('json ${target} ' + ++${own}.count);`);
      else if (how === 'lazy') pokes.push(`await (await import(${from})).poke${target}(seen);`);
      else if (how === 'named') pokes.push(`await ${own}(seen);`);
    }
    return `${directive}\n${head.join('\n')}\nlog.push('run ${index}');\nexport let count${index} = 0;
export async function poke${index}(seen) { if (seen.has(${index})) return; seen.add(${index}); log.push('poke ${index} ' + ++count${index}); ${pokes.join(' ')} }`;
  }
  function commonJs({ imports }, index) {
    const targets = imports.map(({ to }) => to % modules.length).filter((to) => to > index && typeOf(to) !== 'mjs');
    const pokes = targets.map((to, at) =>
      typeOf(to) === 'json' ? `log.push('json ${to} ' + ++r${at}.count);` : `await r${at}.poke${to}(seen);`,
    );
    return `${targets.map((to, at) => `const r${at} = require('./${nameOf(to)}');`).join('\n')}\nlog.push('run ${index}');\nlet count = 0;
exports.poke${index} = async (seen) => { log.push('poke ${index} ' + ++count); ${pokes.join(' ')} };`;
  }
  const write = { mjs: esm, cjs: commonJs, json: () => '{ "count": 0 }' };
  return Object.fromEntries(modules.map((each, index) => [`src/${nameOf(index)}`, write[typeOf(index)](each, index)]));
}

/** Loads the entries, the last one first, and uses each. */
const USE = `const [pattern, entries] = process.argv.slice(2);
globalThis.log = [];
for (let index = entries - 1; index >= 0; index--) {
  const path = pattern.replace('N', index);
  const entry = path.endsWith('.cjs') ? (await import('node:module')).createRequire(import.meta.url)(path) : await import(path);
  await entry['poke' + index](new Set());
  log.push(Object.keys(entry).sort().map((name) => name + (name.startsWith('count') ? '=' + entry[name] : '')).join());
}
console.log(log.join('\\n'));`;

const variants = ['esm', 'cjs'].flatMap((format) =>
  [false, true].map((preserveModules) => ({ format, preserveModules })),
);

test.each(fc.sample(graph, { seed: SEED, numRuns: COUNT }).map((each, index) => [index, each]))(
  'graph %i runs as its sources do',
  async (_, given) => {
    const entry = Object.fromEntries(
      Array.from({ length: given.entries }, (_, index) => [`m${index}`, `./src/m${index}.mjs`]),
    );
    const options = variants.map((library, index) => ({ kind: 'library', entry, library, outDir: `out${index}` }));
    const site = project(
      { ...sourcesOf(given), 'use.mjs': USE },
      `${JSON.stringify(options)}.map((each) => createConfig(each))`,
    );
    await site.build();
    const run = (pattern) => site.node(['--no-warnings', 'use.mjs', pattern, String(given.entries)]);
    const wanted = await run('./src/mN.mjs');
    expect(wanted).toContain('poke 0');
    for (const [index, variant] of variants.entries())
      expect([site.dir, variant, await run(`./out${index}/mN.${variant.format === 'esm' ? 'mjs' : 'cjs'}`)]).toEqual([
        site.dir,
        variant,
        wanted,
      ]);
  },
);
