// Writes the declarations that the package's entry points reach, and no others.
import { execFile } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { write } from './files.mjs';

const ALL = 'dist/.declarations';

export async function writeTypes() {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  // Checking takes most of the compiler's time, and is left to `npm run typecheck`.
  await promisify(execFile)(process.execPath, [tsc, '--noCheck', '--emitDeclarationOnly', '--outDir', ALL]);
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const reached = new Set(
    Object.values(exports).flatMap(({ types }) => /^\.\/dist\/(.*)\.d\.ts$/.exec(types)?.[1] ?? []),
  );
  for (const name of reached) {
    const text = readFileSync(`${ALL}/${name}.d.ts`, 'utf8');
    write(`dist/${name}.d.ts`, text);
    for (const [, request] of text.replace(/\/\*[^]*?\*\//g, '').matchAll(/(?:from |import\()['"](\.[^'"]+)/g))
      reached.add(join(dirname(name), request));
  }
  rmSync(ALL, { recursive: true });
}
