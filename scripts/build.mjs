// Compiles src/ and presets/ into an emptied dist/, so that a deleted source never ships.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
buildSync({
  entryPoints: ['src/shared/decoder.ts'],
  outdir: 'dist/src/shared',
  bundle: true,
  platform: 'node',
  banner: { js: `/*! Contains @exodus/bytes.\n\n${readFileSync('node_modules/@exodus/bytes/LICENSE', 'utf8')}*/` },
});
for (const file of ['src/features/styles/stand-in.css', 'src/engine/rspack/no-paths.json'])
  cpSync(file, `dist/${file}`);
chmodSync('dist/src/cli/cli.js', 0o755);
