import { defineFragment } from '../fragment';
import type { SwcLoaderOptions } from '../loaders/swc';
import { FastRefreshPlugin } from '../plugins/react-refresh';
import { flag, loaderPath } from '../rules';
import { engineTargets } from '../scripts/swc-options';

export const react = defineFragment()({
  activation: 'detected',
  config: (_, { serve, mode, kind, targets }) => ({
    module: {
      rules: [
        {
          // import Logo from './logo.svg?react'
          test: /\.svg$/i,
          resourceQuery: flag('react'),
          type: 'javascript/auto',
          use: [
            {
              loader: loaderPath('swc'),
              options: { targets: engineTargets(targets), development: false } satisfies SwcLoaderOptions,
            },
            loaderPath('svg-react'),
          ],
        },
      ],
    },
    plugins: serve && mode === 'development' && kind === 'app' ? [new FastRefreshPlugin()] : [],
  }),
});
