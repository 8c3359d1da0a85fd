import { POSTCSS_CONFIGS } from '../../features/styles/postcss-configs';
import { configsIn } from '../../kit/tool-configs';
import { escapeRegExp } from '../../shared/util';
import type { Carrier } from '../from-webpack/carrier';
import type { Draft } from '../from-webpack/draft';
import { Code, print, type Tree } from '../write/print';
import { EncoreMover, type Loops } from './encore-calls';
import type { RecordedCall } from './recorder';

/** What `symfony()` says already is left out. */
function withoutDefaults(draft: Draft): void {
  const { outDir, publicPath, manifest = {} } = draft.options;
  const { keyPrefix = typeof publicPath === 'string' ? publicPath.replace(/^\//, '') : 'build/' } = manifest as Tree;
  Object.assign(draft.options, {
    outDir: outDir === 'public/build' ? undefined : outDir,
    publicPath: publicPath === '/build/' ? undefined : publicPath,
    manifest: { ...(manifest as Tree), keyPrefix: keyPrefix === 'build/' ? undefined : keyPrefix },
  });
}

/** Fills the draft from the calls that made one config, and gives the layer that goes before its options. */
export function moveOne(carrier: Carrier, draft: Draft, config: Tree, loops: Loops): Code {
  const { site } = carrier;
  draft.options = { entry: undefined, outDir: undefined, publicPath: undefined };
  const mover = new EncoreMover(carrier, draft, loops);
  for (const call of config.encoreCalls as RecordedCall[]) mover.move(call);
  mover.finish(config);
  withoutDefaults(draft);
  if (!draft.used.has('postcss-loader') && configsIn(site.root, POSTCSS_CONFIGS).length)
    draft.set({ css: { postcss: false } });

  // A template that names an entry's file, and does not ask entrypoints.json, needs the whole entry in that file.
  const names = Object.keys(mover.entry).map(escapeRegExp).join('|');
  const isNamed = site.find(new RegExp(String.raw`/(?:${names})\.(?:js|css)\b`), /\.(?:twig|php)$/);
  const standsAlone = !mover.sharesRuntime && !mover.splits;
  if (isNamed || standsAlone) {
    const hash = mover.versioned ? '.[contenthash]' : '';
    draft.set({
      filenames: { js: `[name]${hash}.js`, css: `[name]${hash}.css`, ...(draft.options.filenames as Tree) },
    });
    if (!mover.splits) draft.set({ splitting: false });
  }
  if (mover.sharesRuntime ? isNamed : !standsAlone)
    draft.webpack.optimization = {
      runtimeChunk: mover.sharesRuntime && 'single',
      ...(draft.webpack.optimization as Tree),
    };

  const { controllers = 'assets/controllers.json' } = mover;
  const given = controllers === 'assets/controllers.json' ? '' : print({ controllers });
  return new Code(`symfony(${given})`, [['{ symfony }', 'webpack-prefab/presets']]);
}
