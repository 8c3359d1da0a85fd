import type { Chunk, Compilation, Compiler, Module } from 'webpack';
import { digest, relativePath } from '../../shared/util';
import { findRuns, STYLE_SOURCE_TYPES } from '../shared-styles';

/** Gathers the chunks that one `import()` asks for, and loads them in the order of the list that names them. */
const loadInOrder = (ensureChunk: string, lists: unknown[][]): string => `(function (load, lists, asked) {
  function flush() {
    var batch = asked.splice(0);
    function isAsked(id) { return batch.some(function (each) { return each[0] == id; }); }
    lists.forEach(function (ids) { if (ids.every(isAsked)) ids.forEach(function (id) { load(id).catch(function () {}); }); });
    batch.forEach(function (each) { each[2](load(each[0], each[1])); });
  }
  ${ensureChunk} = function (id, priority) {
    return new Promise(function (done) { if (asked.push([id, priority, done]) === 1) Promise.resolve().then(flush); });
  };
})(${ensureChunk}, ${JSON.stringify(lists)}, []);`;

function keepOrder(compilation: Compilation, namesByChunk: () => string[][]): void {
  const { RuntimeGlobals, RuntimeModule } = compilation.compiler.webpack;
  class Order extends RuntimeModule {
    override generate(): string {
      const lists = namesByChunk().map((names) => names.flatMap((name) => compilation.namedChunks.get(name)?.id ?? []));
      return loadInOrder(RuntimeGlobals.ensureChunk, lists);
    }
  }
  compilation.hooks.runtimeRequirementInTree.for(RuntimeGlobals.ensureChunk).tap('PrefabSharedStyles', (chunk) => {
    if (namesByChunk().length)
      compilation.addRuntimeModule(chunk, new Order('styles order', RuntimeModule.STAGE_TRIGGER));
  });
}

/** Only splitChunks can make a chunk here, and it decides their order by itself. So the runtime restores that. */
export function splitSharedStyles(compiler: Compiler): void {
  const { splitChunks } = compiler.options.optimization;
  if (!splitChunks) return;
  let sharing = new Set<Chunk>();
  let names = new Map<string, string>();
  let order: string[][] = [];
  const sharedStyles = {
    type: /^css/,
    chunks: (chunk: Chunk) => sharing.has(chunk),
    name: (module: Module) => names.get(module.identifier()),
    enforce: true,
    priority: -30,
  };
  splitChunks.cacheGroups = { ...splitChunks.cacheGroups, sharedStyles };

  compiler.hooks.thisCompilation.tap('PrefabSharedStyles', (compilation) => {
    keepOrder(compilation, () => order);
    compilation.hooks.afterOptimizeModules.tap('PrefabSharedStyles', () => {
      const runs = findRuns(compilation, STYLE_SOURCE_TYPES);
      const nameOf = (first: Module): string => {
        const query = /\?[^!|]*/.exec(first.identifier().split('!').at(-1)!)?.[0] ?? '';
        return `styles-${digest(relativePath(compiler.context, first.nameForCondition() ?? '') + query, 8)}`;
      };
      sharing = new Set(runs.keys());
      names = new Map(
        [...runs.values()]
          .flat()
          .flatMap(({ modules }) => modules.map((module) => [module.identifier(), nameOf(modules[0]!)])),
      );
      order = [...runs.values()]
        .map((list) => list.map(({ modules }) => nameOf(modules[0]!)))
        .sort((a, b) => b.length - a.length || (a.join() < b.join() ? -1 : 1));
    });
  });
}
