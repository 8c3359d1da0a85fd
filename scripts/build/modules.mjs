// Compiles each source to one CommonJS file. With SWC's `lazy`, a file is required when one of its exports is first used, so a
// build loads only what it needs, and no module may count on another having run.
import { cpSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { transform } from '@swc/core';
import { globSync } from 'tinyglobby';
import { write } from './files.mjs';

const NO_CODE = ['src/features/styles/stand-in.css', 'src/engine/rspack/no-paths.json'];

async function compile(file, vendored) {
  const { code } = await transform(readFileSync(file, 'utf8'), {
    filename: file,
    swcrc: false,
    isModule: true,
    module: {
      type: 'commonjs',
      lazy: { patterns: ['.'] },
      ignoreDynamic: true,
      importInterop: 'none',
      // Lets Node find the names for `import`.
      exportInteropAnnotation: true,
    },
    jsc: {
      target: 'es2023',
      parser: { syntax: 'typescript' },
      output: { charset: 'ascii' },
      minify: { compress: false, mangle: false, format: { comments: false } },
    },
  });
  const pathTo = (request) => posix.relative(posix.dirname(file), vendored[request]);
  const linked = code.replace(/\brequire\(["']([^"']+)["']\)/g, (call, request) =>
    Object.hasOwn(vendored, request) ? `require("${pathTo(request)}")` : call,
  );
  write(`dist/${file.replace(/ts$/, 'js')}`, linked, { mode: linked.startsWith('#!') ? 0o755 : 0o644 });
}

/** `vendored` gives the file in dist/ of each package that is bundled, by its request. */
export async function writeModules(vendored) {
  await Promise.all(globSync('{src,presets}/**/*.ts').map((file) => compile(file, vendored)));
  for (const file of NO_CODE) cpSync(file, `dist/${file}`);
}
