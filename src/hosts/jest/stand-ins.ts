// Jest wants a file for each module. An import with a query gets one that only names it. So does an ES module's
// import of what is no script, since Jest tells an ES module by its ending.

import { basename, join } from 'node:path';
import { SCRIPT_FILE } from '../../shared/file-types';
import { digest, isFile, withoutQuery } from '../../shared/util';
import { writeWhole } from '../../shared/write-whole';

export const STAND_IN = /\.prefab(?:\.mjs)?$/;

export function fileFor(resource: string, cacheFolder: string, asModule: boolean): string {
  if (isFile(resource) && (!asModule || SCRIPT_FILE.test(resource) || /\.(?:json|node|vue|svelte)$/.test(resource)))
    return resource;
  const file = join(
    cacheFolder,
    'jest',
    `${basename(withoutQuery(resource))}.${digest(resource, 12)}.prefab${asModule ? '.mjs' : ''}`,
  );
  if (!isFile(file)) writeWhole(file, resource);
  return file;
}
