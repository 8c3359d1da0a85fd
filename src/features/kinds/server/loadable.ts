// Whether Node can load a package as it is installed. esbuild follows its imports as Node would, and runs none of it.

import { extname } from 'node:path';
import type { ImportKind, Plugin } from 'esbuild';
import { ASSET_FILE, COMPILED_SCRIPT, STYLESHEET } from '../../../shared/file-types';

const NEEDS_A_BUNDLER = [STYLESHEET, ASSET_FILE, COMPILED_SCRIPT, /\.(?:vue|svelte)$/];
const STATIC: ImportKind[] = ['import-statement', 'require-call'];

/** A package that is missing further down may well be optional. What is no script need not be read. */
const lenient: Plugin = {
  name: 'lenient',
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, async ({ path, kind, resolveDir, importer, pluginData }) => {
      if (pluginData || importer === '<stdin>') return undefined;
      const found = await build.resolve(path, { kind, resolveDir, pluginData: true });
      return found.errors.length ? { external: true } : { path: found.path, external: found.external };
    });
    build.onLoad({ filter: /(?:[^s]|[^j]s)$/ }, () => ({ contents: '' }));
  },
};

export async function nodeCanLoad(request: string, folder: string, byImport: boolean): Promise<boolean> {
  const { build } = require('esbuild') as typeof import('esbuild');
  const result = await build({
    stdin: { contents: `${byImport ? 'import' : 'require'}(${JSON.stringify(request)})`, resolveDir: folder },
    ...{ bundle: true, write: false, metafile: true, logLevel: 'silent', plugins: [lenient], tsconfigRaw: {} },
    ...{ platform: 'node', format: 'esm', conditions: ['module-sync'], mainFields: ['main'] },
  }).catch((error: { errors?: { location?: { file: string } | null }[] }) => error);
  // Nothing is known of a package that esbuild cannot read further down, and Node may do better.
  if (!('metafile' in result)) return !result.errors?.some(({ location }) => location?.file.endsWith('<stdin>'));

  return Object.values(result.metafile.inputs).every(({ imports }) =>
    imports
      .filter(({ kind, external }) => !external && STATIC.includes(kind))
      .every(({ path, kind, original = '', with: attributes }) => {
        if (NEEDS_A_BUNDLER.some((pattern) => pattern.test(path))) return false;
        // Node's `import` adds no ending, and takes JSON only with an attribute.
        const isShort = original.startsWith('.') && extname(original) !== extname(path);
        return kind === 'require-call' || !(isShort || (path.endsWith('.json') && !attributes?.type));
      }),
  );
}
