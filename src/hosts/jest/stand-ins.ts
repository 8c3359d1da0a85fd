// Jest wants a file for each module. An import with a query gets one that only names it.

import { basename, join } from 'node:path';
import { digest, isFile, withoutQuery } from '../../shared/util';
import { writeWhole } from '../../shared/write-whole';

export const STAND_IN = '.prefab';

export function fileFor(resource: string, cacheFolder: string): string {
  if (isFile(resource)) return resource;
  const file = join(cacheFolder, 'jest', `${basename(withoutQuery(resource))}.${digest(resource, 12)}${STAND_IN}`);
  if (!isFile(file)) writeWhole(file, resource);
  return file;
}
