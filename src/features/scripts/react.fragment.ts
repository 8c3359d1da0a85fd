import { defineFragment } from '../../kit/fragment';
import { flag } from '../../kit/rules';
import type { SwcLoaderOptions } from './file-options';
import { FastRefreshPlugin } from './react-refresh';
import { importsSvgComponent, svgModuleRule } from './svg-module';
import { compilerAliases, engineTargets } from './swc-options';

export const react = defineFragment()({
  activation: 'detected',
  config: (_, { serve, mode, kind, targets, commandLine, engine }) => ({
    module: {
      rules: [
        {
          // import Logo from './logo.svg?react'
          test: /\.svg$/i,
          resourceQuery: flag('react'),
          type: 'javascript/auto',
          resolve: { alias: compilerAliases() },
          use: [
            {
              loader: require.resolve('./swc.loader'),
              options: { targets: engineTargets(targets), development: false } satisfies SwcLoaderOptions,
            },
            require.resolve('./svg-react.loader'),
          ],
        },
        svgModuleRule(importsSvgComponent, true),
      ],
    },
    plugins:
      serve && mode === 'development' && kind === 'app' && commandLine.hot ? [new FastRefreshPlugin(engine)] : [],
  }),
});
