import { basename, join, sep } from 'node:path';
import type { LoaderContext } from 'webpack';
import type { ClassNames } from '../../engine/types';
import type { Layout, ShortHashes } from '../../kit/project';
import { STYLESHEET } from '../../shared/file-types';
import type { Mode } from '../../shared/targets';
import { digest, memo, relativePath } from '../../shared/util';

/**
 * Most of a small stylesheet's size after gzip is its hash. So in production, one under `src/` gets a short hash, unless
 * another there has the same. What lies elsewhere, and a library's, cannot be checked against all that it will meet.
 */
export const [SHORT, LONG] = [4, 6];

export function findShortHashes({ root, sourceTree }: Layout, hashOf: (file: string) => string): ShortHashes {
  const folder = join(root, 'src') + sep;
  const byHash = new Map<string, string[]>();
  for (const { parentPath, name } of sourceTree()) {
    const file = STYLESHEET.test(name) ? join(parentPath, name) : '';
    if (file.startsWith(folder)) memo(byHash, hashOf(file).slice(0, SHORT), () => []).push(file);
  }
  return {
    folder,
    exceptions: [...byHash.values()]
      .filter((same) => same.length > 1)
      .flat()
      .sort(),
  };
}

export const hashLength = (file: string, short: ShortHashes | undefined): number =>
  short && file.startsWith(short.folder) && STYLESHEET.test(file) && !short.exceptions.includes(file) ? SHORT : LONG;

/** For a bundler that names classes by a pattern. */
export const builtInNames = (mode: Mode, salt: string, length: number): ClassNames => ({
  pattern: mode === 'development' ? '[local]_[hash]' : '[local][hash]',
  hashLength: length,
  salt,
});

/** From its path alone, so that every machine and a server build agree. A Vue file can hold several blocks. */
export const hashOfFile = (root: string, salt: string, file: string, block = ''): string =>
  digest(salt + relativePath(root, file).replace(/^(?:\.\.\/)+(?=node_modules\/)/, '') + block, LONG, 'base64url');

/** For each file, its hash and the local name behind each short name given out so far. */
const files = new WeakMap<object, { hash: string; taken: Map<string, string> }>();

/** All names of a file share one hash, which gzip then stores once. */
export const className =
  (root: string, mode: Mode, salt: string, short: ShortHashes | undefined) =>
  (loader: LoaderContext<unknown>, _pattern: string, local: string): string => {
    const { resourcePath: file, resourceQuery } = loader;
    const { hash, taken } = memo(files, loader, () => ({
      hash: hashOfFile(root, salt, file, /[?&]index=(\d+)/.exec(resourceQuery)?.[1]).slice(0, hashLength(file, short)),
      taken: new Map<string, string>(),
    }));
    if (mode === 'development')
      return `${basename(file)
        .split('.')[0]!
        .replace(/[^\w-]/g, '_')}_${local}_${hash}`;
    const code = digest(local, 43, 'base64url').replace(/^[^a-z]+/i, '');
    let length = 2;
    while ((taken.get(code.slice(0, length)) ?? local) !== local) length++;
    taken.set(code.slice(0, length), local);
    return code.slice(0, length) + hash;
  };
