// Compiles src/ and presets/ into an emptied dist/, so that a deleted source never ships.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bundle } from './bundle.mjs';

rmSync('dist', { recursive: true, force: true });
// Checking takes most of the compiler's time, and is left to `npm run typecheck`.
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--noCheck'], { stdio: 'inherit' });
for (const name of ['src/shared/decoder', 'src/features/create-react-app/express'])
  bundle(`${name}.ts`, `dist/${name}.js`);
for (const file of ['src/features/styles/stand-in.css', 'src/engine/rspack/no-paths.json'])
  cpSync(file, `dist/${file}`);
chmodSync('dist/src/cli/cli.js', 0o755);
