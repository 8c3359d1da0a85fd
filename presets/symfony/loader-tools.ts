import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { LoaderContext } from 'webpack';

/** A `#` in a path would start the request's fragment. */
export const asRequest = (path: string): string => path.replaceAll('#', '\0#');

/** Fails the file being loaded, at the first line that holds `text`. */
export function refuse({ rootContext, resourcePath }: LoaderContext<unknown>, text: string, cause: string): never {
  const line =
    readFileSync(resourcePath, 'utf8')
      .split('\n')
      .findIndex((each) => each.includes(text)) + 1;
  const message = `${relative(rootContext, resourcePath).replaceAll('\\', '/')}:${line || 1}: ${cause}`;
  throw Object.assign(new Error(message), { hideStack: true });
}
