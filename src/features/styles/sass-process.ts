import type { AsyncCompiler } from 'sass-embedded';
import type { Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import { readPackage } from '../../shared/packages';
import { findPackage, findPeer, isOlder } from '../../shared/peers';
import { memo } from '../../shared/util';

type Sass = typeof import('sass-embedded');

const OLDEST_SASS = '1.109.0';

/** The running process of each compiler that has needed one. */
const processes = new WeakMap<Compiler, { running?: Promise<AsyncCompiler> }>();

function processOf(compiler: Compiler, sass: Sass): Promise<AsyncCompiler> {
  const state: { running?: Promise<AsyncCompiler> } = memo(processes, compiler, () => {
    const stop = async (): Promise<void> => {
      const { running } = state;
      state.running = undefined;
      await (await running)?.dispose();
    };
    compiler.hooks.shutdown.tapPromise('PrefabSass', stop);
    // A single build is done with Sass long before it needs the most memory.
    compiler.hooks.finishMake.tapPromise({ name: 'PrefabSass', stage: STAGES.finishMake.stopSass }, async () => {
      if (!compiler.watchMode) await stop();
    });
    return {};
  });
  return (state.running ??= sass.initAsyncCompiler());
}

const loaded = new Map<string, Sass>();

/** A config that gives Sass `functions` or an importer takes their classes from the project's copy, and Sass checks those. */
const loadSass = (root: string): Sass =>
  memo(loaded, root, () => {
    const { devDependencies, dependencies } = readPackage(root).json;
    const own = { ...devDependencies, ...dependencies }['sass-embedded'] && findPackage(root, 'sass-embedded');
    const fits = own && own.json.version?.startsWith('1.') && !isOlder(own.json.version, OLDEST_SASS);
    return (fits ? require(findPeer(root, 'sass-embedded')!) : require('sass-embedded')) as Sass;
  });

/** sass-loader's `implementation`: one Sass process for a whole build, child compilers included. */
export function sassFor(compiler: Compiler): Pick<Sass, 'info' | 'compileStringAsync'> {
  const sass = loadSass(compiler.context);
  return {
    info: sass.info,
    compileStringAsync: async (source, options) =>
      (await processOf(compiler, sass)).compileStringAsync(source, options),
  };
}
