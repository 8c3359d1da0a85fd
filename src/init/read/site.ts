import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { glob } from '../../shared/glob';
import { readPackage } from '../../shared/packages';
import { once } from '../../shared/util';
import { packageFolderOf } from '../../shared/workspace';
import type { Bundler, Site } from '../plan';

const SOURCES = '**/*.{js,jsx,mjs,ts,tsx,vue,css,scss,sass,less,html,ejs,twig,php}';
const NOT_SOURCES = ['!{dist,build,coverage,vendor,var,public/build}/**', '!**/*.min.js'];

export function readSite(root: string, bundler: Bundler): Site {
  const json = existsSync(join(root, 'package.json')) ? readPackage(root).json : {};
  const sources = once(() => glob(root, [SOURCES, '**/manifest.json', ...NOT_SOURCES]));
  const declared = { ...json.devDependencies, ...json.dependencies };
  return {
    root,
    json,
    declared,
    installed: Object.keys(declared).every((name) => packageFolderOf(root, name)),
    bundler,
    find: (pattern, files = /./) =>
      sources().find((file) => files.test(file) && pattern.test(readFileSync(join(root, file), 'utf8'))),
  };
}
