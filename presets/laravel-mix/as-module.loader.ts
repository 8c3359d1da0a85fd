import { basename } from 'node:path';
import type { LoaderContext } from 'webpack';

/** Mix loads an image with file-loader, so `require()` gives a module whose default is the URL. */
export default function asModule(this: LoaderContext<unknown>): string {
  return `export { default } from ${JSON.stringify(`./${basename(this.resourcePath).replace(/[?#]/g, '\0$&')}`)};`;
}
