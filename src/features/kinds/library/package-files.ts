import { join } from 'node:path';
import type { Compiler } from 'webpack';
import { STAGES } from '../../../engine/stages';
import { addError, outputFolder } from '../../../kit/compilation';
import type { Project } from '../../../kit/project';
import { siblingsOf } from '../../../kit/siblings';
import { glob } from '../../../shared/glob';
import { isFile, isInside } from '../../../shared/util';

const FIELDS = ['exports', 'main', 'module', 'types', 'typings'];

const pathsIn = (value: unknown): string[] => {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value ? Object.values(value).flatMap(pathsIn) : [];
};

/** Of the configs of an array, the last to write checks for all. */
const emitted = new WeakSet<Compiler>();

/** Warns where package.json names a file of the output folder that is not there. */
export function checkPackageFiles(compiler: Compiler, { packageJson, packageFolder }: Project): void {
  const siblings = siblingsOf(compiler);
  compiler.hooks.afterEmit.tap({ name: 'PrefabLibrary', stage: STAGES.afterEmit.packageFiles }, (compilation) => {
    emitted.add(compiler);
    if (!siblings.every((each) => emitted.has(each.compiler))) return;
    for (const field of FIELDS) {
      // Only `exports` must spell a path in full.
      const endings = field === 'exports' ? [''] : ['', '.js', '.d.ts', '/index.js', '/index.d.ts'];
      const isThere = (path: string): boolean =>
        path.includes('*')
          ? glob(packageFolder, [path, path.replace('*', '**/*')]).length > 0
          : path.endsWith('/') || endings.some((ending) => isFile(join(packageFolder, path + ending)));
      for (const path of new Set(pathsIn((packageJson as Record<string, unknown>)[field])))
        if (isInside(outputFolder(compilation), join(packageFolder, path)) && !isThere(path))
          addError(
            compilation,
            `package.json: "${field}" names ${path}, which this build did not write. Correct the path, or build that file too.`,
            'warnings',
          );
    }
  });
}
