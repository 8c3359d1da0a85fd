// html-bundler-webpack-plugin takes pages for entries. Version 4.23 cannot load on the webpack that we need.

import { readFileSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import { attribute, parseElements } from '../../markup/dom';
import { isPlainObject } from '../../shared/schema';
import { isFile, isRelativeUrl, relativePath } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Tree } from '../write/print';

export const HTML_BUNDLER = 'html-bundler-webpack-plugin';

const KEYS = ['entry', 'js', 'css', 'minify', 'verbose'];
const TEMPLATE_CODE = /<%|\{\{|\{%/;

/** The files that a page's `<script>` tags name. Nothing where the page is more than HTML, or names one by an alias. */
function scriptsIn(page: string): string[] | undefined {
  const html = page.endsWith('.html') && isFile(page) ? readFileSync(page, 'utf8') : undefined;
  if (html === undefined || TEMPLATE_CODE.test(html)) return undefined;
  const files = parseElements(html)
    .flatMap((element) => (element.tagName === 'script' && attribute(element, 'src')) || [])
    .filter(isRelativeUrl)
    .map((url) => join(dirname(page), url));
  return files.every(isFile) ? files : undefined;
}

/** The options that build the same pages, if the plugin is given no more than a list of plain ones. */
export function pagesOfBundler(carrier: Carrier, options: Tree, context: string): Tree | undefined {
  const { entry: given } = options;
  if (
    !isPlainObject(given) ||
    !carrier.isFixed(options, 'entry') ||
    Object.keys(options).some((key) => !KEYS.includes(key))
  )
    return undefined;
  const way = (file: string): string => relativePath(carrier.site.root, file);
  const [entry, pages]: [Record<string, string>, Tree] = [{}, {}];
  for (const [name, path] of Object.entries(given)) {
    const template = resolve(context, String(path));
    const entries = scriptsIn(template)?.map((file) => {
      const request = `./${way(file)}`;
      const key = [parse(file).name, way(file).replace(/\W/g, '-')].find(
        (each) => (entry[each] ?? request) === request,
      )!;
      entry[key] = request;
      return key;
    });
    if (!entries?.length) return undefined;
    pages[`${name}.html`] = { template: way(template), entries };
  }
  return { entry, html: { pages } };
}
