import type { Chunk, Compilation, Compiler, Module } from 'webpack';
import { digest, relativePath } from '../../shared/util';
import { findRuns, STYLE_SOURCE_TYPES, type Run } from '../shared-styles';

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

interface Sharing {
  chunks: Set<Chunk>;
  /** The chunk that each stylesheet goes to, by the module's identifier. */
  names: Map<string, string>;
  /** For each lazy chunk, the chunks of its stylesheets in the order in which they must load. */
  order: string[][];
}

function findSharing(compilation: Compilation): Sharing {
  const runs = findRuns(compilation, STYLE_SOURCE_TYPES);
  const nameOf = ({ modules: [first] }: Run): string => {
    const query = /\?[^!|]*/.exec(first!.identifier().split('!').at(-1)!)?.[0] ?? '';
    return `styles-${digest(relativePath(compilation.compiler.context, first!.nameForCondition() ?? '') + query, 8)}`;
  };
  const lists = [...runs.values()];
  return {
    chunks: new Set(runs.keys()),
    names: new Map(lists.flat().flatMap((run) => run.modules.map((module) => [module.identifier(), nameOf(run)]))),
    order: lists.map((list) => list.map(nameOf)).sort((a, b) => b.length - a.length || (a.join() < b.join() ? -1 : 1)),
  };
}

/** Only splitChunks can make a chunk here, and it decides their order by itself. So the runtime restores that. */
export function splitSharedStyles(compiler: Compiler): void {
  const { splitChunks } = compiler.options.optimization;
  if (!splitChunks) return;
  let current: Compilation;
  let found: Sharing | undefined;
  // Only when splitChunks meets a stylesheet. A hook that runs just before it would cost an object for each module.
  const sharing = (): Sharing => (found ??= findSharing(current));
  const sharedStyles = {
    type: /^css/,
    chunks: (chunk: Chunk) => sharing().chunks.has(chunk),
    name: (module: Module) => sharing().names.get(module.identifier()),
    enforce: true,
    priority: -30,
  };
  splitChunks.cacheGroups = { ...splitChunks.cacheGroups, sharedStyles };

  compiler.hooks.thisCompilation.tap('PrefabSharedStyles', (compilation) => {
    [current, found] = [compilation, undefined];
    keepOrder(compilation, () => found?.order ?? []);
  });
}
