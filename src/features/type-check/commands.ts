import { dirname, join, resolve } from 'node:path';
import { plainError } from '../../shared/errors';
import { installCommand } from '../../shared/packages';
import { findCommand } from '../../shared/peers';
import { ancestors, digest, isFile } from '../../shared/util';
import { writableFolder } from '../../shared/write-whole';

/** Declarations go to one folder, where each has the path that its source has in the other. */
export interface Emit {
  from: string;
  to: string;
}

export interface CheckSettings {
  root: string;
  cacheFolder: string;
  tsconfig: string | undefined;
  ignore: string[];
  onlyWarns?: boolean;
  emit?: Emit;
}

/** The command line is the one interface that TypeScript 5, 6 and 7 and vue-tsc share. */
export function findChecker(root: string): string {
  const script = findCommand(root, 'vue-tsc', 'vue-tsc') ?? findCommand(root, 'typescript', 'tsc');
  if (script) return script;
  throw plainError(
    `"typeCheck" needs the "typescript" package. Install it with: ${installCommand(root, ['typescript'], true)}`,
  );
}

const emitting = ({ from, to }: Emit): string[] => [
  ...[
    '--noEmit',
    'false',
    '--noEmitOnError',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--declarationMap',
    'false',
  ],
  ...['--rootDir', from, '--outDir', to, '--declarationDir', to],
];

/** The arguments of each run, in order, and the tsconfigs behind them. */
export function planRuns({ root, cacheFolder, tsconfig, emit }: CheckSettings): {
  runs: string[][];
  configs: string[];
} {
  const { parseTsconfig } = require('get-tsconfig') as typeof import('get-tsconfig');
  const candidates = tsconfig ? [resolve(root, tsconfig)] : ancestors(root).map((each) => join(each, 'tsconfig.json'));
  const main = candidates.find(isFile);
  if (!main)
    throw plainError(
      `"typeCheck" found no ${tsconfig ?? 'tsconfig.json'} in ${root}. Name one in "typeCheck.tsconfig".`,
    );

  const configs: string[] = [];
  const visited = new Set<string>();
  function visit(file: string, imported: boolean): string[][] {
    if (visited.has(`${imported} ${file}`)) return [];
    visited.add(`${imported} ${file}`);
    configs.push(file);
    const { references = [], files, include, compilerOptions: own = {} } = parseTsconfig(file);
    const onlyRefers = references.length > 0 && !include?.length && files?.length === 0;
    const earlier = references
      .map(({ path }) => resolve(dirname(file), path))
      .map((path) => (isFile(path) ? path : join(path, 'tsconfig.json')))
      .flatMap((path) => visit(path, imported || !onlyRefers));
    if (onlyRefers) return earlier;
    // A project that another one refers to is read through its declarations, so those must be current.
    if (imported && (own.outDir ?? own.declarationDir)) return [...earlier, ['--build', file]];
    const record = join(emit?.to ?? writableFolder(cacheFolder), 'types', `${digest(file, 8)}.tsbuildinfo`);
    return [
      ...earlier,
      ['--project', file, ...(emit ? emitting(emit) : ['--noEmit']), '--incremental', '--tsBuildInfoFile', record],
    ];
  }
  return { runs: visit(main, false), configs };
}
