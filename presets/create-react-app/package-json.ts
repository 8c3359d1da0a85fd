import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from 'webpack-prefab';

/** What react-scripts reads from package.json. */
export function readManifest(root: string): { homepage?: string; proxy?: unknown } {
  const file = join(root, 'package.json');
  return existsSync(file) ? readJson(file) : {};
}
