import type { LoaderContext } from 'webpack';
import type { StyleItem } from '../../engine/types';
import { PUBLIC_PATH } from '../../kit/loader';

export interface Executed {
  /** The stylesheet after those that it imports; `toString()` joins them. URLs start with `PUBLIC_PATH`. */
  items: StyleItem[];
  classes: Record<string, string>;
}

/** From a pitching loader: runs the loaders after it, leaving out the next `skip`, and executes css-loader's result. */
export async function executeStylesheet(loader: LoaderContext<unknown>, skip: number): Promise<Executed> {
  const loaders = loader.loaders.slice(loader.loaderIndex + 1 + skip).map(({ request }) => request);
  const request = `${loader.resourcePath}.webpack[javascript/auto]!=!!!${[...loaders, loader.resource].join('!')}`;
  const result = await loader.importModule<{ default: StyleItem[] }>(request, {
    publicPath: PUBLIC_PATH,
    baseUri: PUBLIC_PATH,
  });
  const { default: items, ...classes } = result;
  return { items, classes };
}
