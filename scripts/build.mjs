// Compiles src/ and presets/ into an emptied dist/, so that a deleted source never ships.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
for (const file of ['src/features/styles/stand-in.css', 'src/engine/rspack/no-paths.json'])
  cpSync(file, `dist/${file}`);
chmodSync('dist/src/cli/cli.js', 0o755);
