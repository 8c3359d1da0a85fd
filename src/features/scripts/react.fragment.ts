import { defineFragment } from '../../kit/fragment';
import { projectOf } from '../../kit/project';
import { flag } from '../../kit/rules';
import * as is from '../../shared/schema';
import { resolvingFor, SWC_LOADER } from './chain';
import type { SwcLoaderOptions } from './file-options';
import { FastRefreshPlugin } from './react-refresh';
import { importsSvgComponent, svgModuleRule } from './svg-module';
import { engineTargets } from './swc-options';

export interface ReactOptions {
  /** SVGR's options, for `x.svg?react` and `ReactComponent`. @default { titleProp: true }, and `ref` before React 19 */
  svgr?: Record<string, unknown>;
}

export const react = defineFragment<ReactOptions>({
  name: 'react',
  schema: is.options<ReactOptions>({
    svgr: is.object(
      {
        exportType: is.refused('`?react` gives the default export, and a plain import has `ReactComponent`'),
        typescript: is.refused('"webpack-prefab/client" has the types'),
      },
      { open: true },
    ),
  }),
  defaults: { svgr: { titleProp: true } },
  config({ svgr }, context) {
    const { serve, mode, kind, targets, commandLine, engine } = projectOf(context);
    const use = [
      {
        loader: SWC_LOADER,
        options: { targets: engineTargets(targets), development: false } satisfies SwcLoaderOptions,
      },
      { loader: require.resolve('./svg-react.loader'), options: svgr },
    ];
    const refreshes = serve && mode === 'development' && kind === 'app' && commandLine.hot;
    return {
      module: {
        rules: [
          // import Logo from './logo.svg?react'
          { test: /\.svg$/i, resourceQuery: flag('react'), type: 'javascript/auto', resolve: resolvingFor(use), use },
          svgModuleRule(importsSvgComponent, true),
        ],
      },
      plugins: refreshes ? [new FastRefreshPlugin(engine)] : [],
    };
  },
});
