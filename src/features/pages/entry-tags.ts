import { join } from 'node:path';
import type { LoaderContext } from 'webpack';
import { attribute, parseElements } from '../../markup/dom';
import { InputError } from '../../shared/errors';
import { COMPILED_SCRIPT } from '../../shared/file-types';
import { applyEdits, decodeUrl, isFile, realPath, withoutQuery } from '../../shared/util';

/**
 * Takes out each `<script>` that names an entry's source, as a page written for Vite or Parcel has: the entry is added to
 * the page anyway. Lines stay as they are.
 */
export async function withoutEntryTags(
  loader: LoaderContext<unknown>,
  html: string,
  entries: string[],
): Promise<string> {
  const scripts = (/<script/i.test(html) ? parseElements(html) : []).flatMap((element) => {
    const url = element.tagName === 'script' && attribute(element, 'src');
    const file = url && join(url.startsWith('/') ? loader.rootContext : loader.context, decodeUrl(withoutQuery(url)));
    return file && isFile(file) ? { url, file, place: element.sourceCodeLocation! } : [];
  });
  if (!scripts.length) return html;

  const resolve = loader.getResolve({ dependencyType: 'esm' });
  const sources = await Promise.all(entries.map((request) => resolve(loader.rootContext, request).catch(() => false)));
  const edits = scripts.flatMap(({ url, file, place: { startOffset: start, endOffset: end, startLine: line } }) => {
    if (sources.includes(realPath(file))) return { start, end, text: html.slice(start, end).replace(/[^\n]/g, '') };
    if (!COMPILED_SCRIPT.test(file)) return [];
    throw new InputError(
      `a browser cannot run ${url}. Name the file in "entry": entries are added to the page for you.`,
      { line },
    );
  });
  return applyEdits(html, edits);
}
