import { defineFragment } from '../../kit/fragment';
import { projectOf } from '../../kit/project';
import * as is from '../../shared/schema';
import { NODE_MODULES, packagePattern, toArray } from '../../shared/util';
import { OneScriptPlugin } from './one-script';
import { SelfContainedPlugin } from './self-contained';
import { vendorName, vendorScripts } from './vendor';

export interface SplittingOptions {
  /** Named chunks, from package names or a RegExp on paths: `{ charts: ['d3', '@visx/*'] }`. @default {} */
  groups?: Record<string, string | string[] | RegExp>;
}

/** Stylesheets stay in the chunk that imports them: moving one would change the order of the cascade. */
const NOT_CSS = /^(?!css)/;

export const splitting = defineFragment<Required<SplittingOptions>>({
  name: 'splitting',
  schema: is.options<SplittingOptions>({ groups: is.recordOf(is.either(is.name, is.arrayOf(is.name), is.regExp)) }),
  defaults: { groups: {} },
  config({ groups }, context) {
    const named = Object.entries(groups).map(([name, members]) => {
      const test = members instanceof RegExp ? members : packagePattern(toArray<string>(members));
      return [`group-${name}`, { name, test, type: NOT_CSS, chunks: 'all', enforce: true, priority: 10 }] as const;
    });
    return {
      optimization: {
        // With a runtime each, two entries on one page would each get their own instance of a module.
        runtimeChunk: { name: 'runtime' },
        splitChunks: {
          cacheGroups: {
            ...Object.fromEntries(named),
            vendor: {
              test: vendorScripts(projectOf(context)),
              name: vendorName,
              type: NOT_CSS,
              chunks: 'initial',
              enforce: true,
              priority: 0,
            },
            defaultVendors: {
              test: NODE_MODULES,
              type: NOT_CSS,
              idHint: 'vendor',
              priority: -10,
              reuseExistingChunk: true,
            },
            default: { type: NOT_CSS, chunks: 'all', minChunks: 2, priority: -20, reuseExistingChunk: true },
          },
        },
      },
      plugins: [new OneScriptPlugin(), new SelfContainedPlugin()],
    };
  },
});
