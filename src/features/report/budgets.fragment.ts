import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import { BudgetsPlugin } from './budgets';
import { parseSize } from './sizes';

/** Each is a number of bytes, or text such as `'170 kB'`. A kB is 1,000 bytes and a KiB 1,024. */
export interface BudgetsOptions {
  /** The gzipped scripts that each entry loads at start. @default no limit */
  js?: number | string;
  /** The gzipped styles that each entry loads at start. @default no limit */
  css?: number | string;
  /** Any one file that is neither script nor style, as it is on disk. @default no limit */
  asset?: number | string;
}

const size = is.where("a size such as '170 kB'", (value) => parseSize(value) !== undefined);

export const budgets = defineFragment<BudgetsOptions>({
  name: 'budgets',
  schema: is.options<BudgetsOptions>({ js: size, css: size, asset: size }),
  // Development's files are several times the size of those that ship.
  config: ({ js, css, asset }, { mode, forced }) => ({
    plugins:
      mode === 'production' || forced('budgets')
        ? [new BudgetsPlugin({ js: parseSize(js), css: parseSize(css), asset: parseSize(asset) })]
        : [],
  }),
});
