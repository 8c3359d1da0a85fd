import { readFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import type { LoaderContext } from 'webpack';
import { attribute, parseElements } from '../../markup/dom';
import { blank, findServerTags } from '../../markup/server-tags';
import { InputError, sourceError } from '../../shared/errors';
import { COMPILED_SCRIPT } from '../../shared/file-types';
import { staticImports } from '../../shared/imports';
import { applyEdits, decodeUrl, isFile, isRelativeUrl, realPath, withoutQuery } from '../../shared/util';
import { templateSettings } from './template-settings';

type Loader = LoaderContext<unknown>;

/** Carries the nonce of an entry's tag, as it was written, through the template to where our tags are put in. */
export const NONCE_NOTE = /<!--prefab-nonce( [^]*?)-->/;

const IMPORT_MAP = /<script\b[^>]*\btype=["']?importmap/i;
const RELATIVE_IMPORT = /^\.\.?\//;

/** A script that is no entry reaches the browser as it is, and the files that it imports do not. */
function checkImports(loader: Loader, html: string, code: string, folder: string, subject: string, line: number): void {
  for (const specifier of staticImports(code).filter(isRelativeUrl)) {
    const cause = `${subject} imports "${specifier}", but only entries are bundled. Import it from an entry, or name the script's file in "entry".`;
    const relative = RELATIVE_IMPORT.test(specifier);
    const path = resolve(folder, withoutQuery(specifier));
    const { publicDir } = templateSettings.get(loader);
    // An inline script's import is found from the page, and so may be in public/.
    if (relative && publicDir && folder === loader.context && isFile(join(publicDir, withoutQuery(specifier))))
      continue;
    if (relative && isFile(path)) throw new InputError(cause, { line });
    if (relative || !IMPORT_MAP.test(html))
      loader.emitWarning(sourceError(loader.rootContext, loader.resourcePath, cause, { line }));
  }
}

/**
 * Takes out each `<script>` that names an entry's source, as a page written for Vite or Parcel has: the entry is added to
 * the page anyway. Lines stay as they are.
 */
export async function withoutEntryTags(loader: Loader, html: string): Promise<string> {
  if (!/<script/i.test(html)) return html;
  const scripts = parseElements(blank(html, findServerTags(html), '_')).filter(({ tagName }) => tagName === 'script');
  const { entries, publicDir } = templateSettings.get(loader);
  const find = loader.getResolve({ dependencyType: 'esm' });
  const sources = await Promise.all(entries.map((request) => find(loader.rootContext, request).catch(() => false)));

  const edits = scripts.flatMap((element) => {
    const { startOffset: start, endOffset: end, startLine: line, attrs } = element.sourceCodeLocation!;
    const isModule = attribute(element, 'type')?.toLowerCase() === 'module';
    const url = attribute(element, 'src');
    if (!url && isModule)
      checkImports(loader, html, html.slice(start, end), loader.context, 'this inline script', line);
    const file = url && join(url.startsWith('/') ? loader.rootContext : loader.context, decodeUrl(withoutQuery(url)));
    if (!file || !isFile(file)) return [];

    if (sources.includes(realPath(file))) {
      const note = attrs?.nonce
        ? `<!--prefab-nonce ${html.slice(attrs.nonce.startOffset, attrs.nonce.endOffset)}-->`
        : '';
      return { start, end, text: note + html.slice(start, end).replace(/[^\n]/g, '') };
    }
    const copied = publicDir && isFile(join(publicDir, decodeUrl(withoutQuery(url))));
    if (COMPILED_SCRIPT.test(file) || (url.startsWith('/') && isModule && !copied))
      throw new InputError(
        `a browser cannot run ${url}. Name the file in "entry": entries are added to the page for you.`,
        { line },
      );
    if (isModule && !url.startsWith('/'))
      checkImports(loader, html, readFileSync(file, 'utf8'), `${dirname(file)}${sep}`, url, line);
    return [];
  });
  return applyEdits(html, edits);
}
