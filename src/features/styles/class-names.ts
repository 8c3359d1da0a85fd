import { basename } from 'node:path';
import type { LoaderContext } from 'webpack';
import type { ClassNames } from '../../engine/types';
import type { Mode } from '../../shared/targets';
import { digest, memo, relativePath } from '../../shared/util';

interface FileNames {
  hash: string;
  /** The local name behind each short name given out so far. */
  taken: Map<string, string>;
}

/** For a bundler that names classes by a pattern. */
export const builtInNames = (mode: Mode, salt: string): ClassNames => ({
  pattern: '[local]_[hash]',
  hashLength: mode === 'development' ? 6 : 5,
  salt,
});

const files = new WeakMap<object, FileNames>();

/**
 * Names the classes of a CSS module from its path and theirs alone, so every machine and a server build agree.
 * All names of a file share one hash, which gzip then stores once.
 */
export const className =
  (root: string, mode: Mode, salt: string) =>
  (loader: LoaderContext<unknown>, _pattern: string, local: string): string => {
    const { hash, taken } = memo(files, loader, () => {
      // A Vue file can hold several style blocks.
      const block = /[?&]index=(\d+)/.exec(loader.resourceQuery)?.[1] ?? '';
      const path = relativePath(root, loader.resourcePath).replace(/^(?:\.\.\/)+(?=node_modules\/)/, '');
      return { hash: digest(salt + path + block, 6, 'base64url'), taken: new Map<string, string>() };
    });
    if (mode === 'development') {
      return `${basename(loader.resourcePath)
        .split('.')[0]!
        .replace(/[^\w-]/g, '_')}_${local}_${hash}`;
    }
    const code = digest(local, 43, 'base64url').replace(/^[^a-z]+/i, '');
    let length = 2;
    while ((taken.get(code.slice(0, length)) ?? local) !== local) length++;
    taken.set(code.slice(0, length), local);
    return code.slice(0, length) + hash;
  };
