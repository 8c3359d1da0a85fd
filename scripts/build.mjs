// Compiles src/ and presets/ into an emptied dist/, so that a deleted source never ships.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
cpSync('src/features/styles/stand-in.css', 'dist/src/features/styles/stand-in.css');
chmodSync('dist/src/cli/cli.js', 0o755);
