import { basename } from 'node:path';
import { digest, memo, relativePath } from '../../shared/util';
import type { ClassNaming } from '../types';

/** For each stylesheet being loaded, the local name behind each short name given out so far. */
const given = new WeakMap<object, Map<string, string>>();

/** `Card_title_1a2b3c` in development, and else two letters before the hash. */
export const shortNaming: ClassNaming = {
  hashOf: ({ context }, salt, file, block = '') =>
    digest(salt + relativePath(context, file).replace(/^(?:\.\.\/)+(?=node_modules\/)/, '') + block, 43, 'base64url'),

  nameOf({ loader, mode, hash, local }) {
    const stem = basename(loader.resourcePath).split('.')[0]!;
    if (mode === 'development') return `${stem.replace(/[^\w-]/g, '_')}_${local}_${hash}`;
    const taken = memo(given, loader, () => new Map<string, string>());
    const code = digest(local, 43, 'base64url').replace(/^[^a-z]+/i, '');
    let length = 2;
    while ((taken.get(code.slice(0, length)) ?? local) !== local) length++;
    taken.set(code.slice(0, length), local);
    return code.slice(0, length) + hash;
  },
};
