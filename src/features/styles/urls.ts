import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import type { Node as ValueNode } from 'postcss-value-parser';
import type { LoaderContext } from 'webpack';
import { BUILT_IN_QUERY } from '../../kit/rules';
import {
  applyEdits,
  decodeUrl,
  encodePath,
  isFile,
  isRelativeUrl,
  relativePath,
  withoutQuery,
  type Edit,
} from '../../shared/util';
import { lookFor } from './lookups';

const MAY_HOLD_URL = /url\(|image-set\(/i;
const ODD_URL = /(?:url|image-set)\([^;{}]*[#%]/i;
const ENCODED_RESERVED = /%(?:2[46BC]|3[ABD]|40)/gi;
const IMAGE_SET = /image-set$/i;
const IGNORE_COMMENT = /webpackIgnore:\s*true/;
const END_OF_DECLARATION = /[;}]|$/;
/** Their URL names a stylesheet or a namespace, and no asset. */
const OTHER_AT_RULE = /@(?:import|namespace)$/i;
const ESCAPED_CHARACTER = /\\([^\da-f])/gi;
const PATH_QUERY_FRAGMENT = /^([^?#]*)(\?[^#]+?)?(\??#.*)$/s;

/** Offers each relative URL that css-loader will resolve. Lines stay as they are, so a source map still fits. */
export function mapUrls(
  css: string,
  change: (url: string, offset: number) => string | undefined,
  wanted = isRelativeUrl,
): string {
  if (!MAY_HOLD_URL.test(css)) return css;
  const parse = require('postcss-value-parser') as typeof import('postcss-value-parser');
  const edits: Edit[] = [];
  let ignoredUntil = -1;

  const offer = (written: ValueNode | undefined, offset: number): void => {
    if (!written || offset < ignoredUntil) return;
    const url = written.value.replace(ESCAPED_CHARACTER, '$1');
    const changed = wanted(url) ? change(url, offset) : undefined;
    if (changed !== undefined)
      edits.push({ start: written.sourceIndex, end: written.sourceEndIndex, text: JSON.stringify(changed) });
  };
  parse(css).walk((node, index, nodes) => {
    if (node.type === 'comment' && IGNORE_COMMENT.test(node.value))
      ignoredUntil = node.sourceEndIndex + css.slice(node.sourceEndIndex).search(END_OF_DECLARATION);
    if (node.type !== 'function') return;
    if (IMAGE_SET.test(node.value))
      for (const image of node.nodes) if (image.type === 'string') offer(image, image.sourceIndex);
    // The word before it is the at-rule, or the prefix of a namespace.
    const before = nodes.slice(Math.max(0, index - 4), index).filter(({ type }) => type === 'word');
    if (node.value.toLowerCase() === 'url' && !before.some(({ value }) => OTHER_AT_RULE.test(value)))
      offer(node.nodes[0], node.sourceIndex);
  });
  return applyEdits(css, edits);
}

/**
 * Makes each `url()` of compiled Sass or Less relative to the partial that it was written in. Where no such file
 * exists it stays as it is, and so is looked for beside the entry stylesheet.
 */
export function rebaseUrls(loader: LoaderContext<unknown>, css: string, map: SourceMapInput): string {
  if (!MAY_HOLD_URL.test(css)) return css;
  const [entryFolder, partials] = [loader.context, loader.getDependencies()];
  const { TraceMap, originalPositionFor } =
    require('@jridgewell/trace-mapping') as typeof import('@jridgewell/trace-mapping');
  let trace: InstanceType<typeof TraceMap> | undefined;
  let line = 1;
  let lineStart = 0;

  return mapUrls(css, (url, offset) => {
    for (let end; (end = css.indexOf('\n', lineStart)) >= 0 && end < offset; line++) lineStart = end + 1;
    const path = withoutQuery(url);
    // The value may come from a variable in one file, and the declaration from a mixin in another.
    const places = [
      { line, column: offset - lineStart },
      { line, column: css.slice(lineStart, offset + 1).search(/\S/) },
    ];
    // A mixin's argument is written where the rule is.
    const ruleStart = css.lastIndexOf('{', offset);
    const ruleLine = line - (css.slice(ruleStart, offset).match(/\n/g)?.length ?? 0);
    places.push({ line: Math.max(1, ruleLine), column: ruleStart - css.lastIndexOf('\n', ruleStart) });

    const mapped = places.flatMap((place) => originalPositionFor((trace ??= new TraceMap(map)), place).source ?? []);
    const beside = (source: string): string => resolve(entryFolder, source, '..', decodeUrl(path));
    // The map does not follow a value into another module's variable, but the text shows where it was written.
    const source =
      mapped.find((file) => lookFor(loader, beside(file))) ??
      partials.find((file) => isFile(beside(file)) && readFileSync(file, 'utf8').includes(url));
    const way =
      source && relativePath(entryFolder, resolve(entryFolder, source, '..')).replace(/[%#?]/g, encodeURIComponent);
    return way ? `./${way}/${url}` : undefined;
  });
}

/** Makes a URL that starts with a slash relative, if it names a file in one of these folders. */
export function findInRoots(loader: LoaderContext<unknown>, css: string, roots: string[]): string {
  const relative = (url: string): string | undefined => {
    const root = roots.find((each) => lookFor(loader, join(each, decodeUrl(withoutQuery(url)))));
    return root && `./${encodePath(relativePath(loader.context, root) || '.')}${url}`;
  };
  return roots.length ? mapUrls(css, relative, (url) => /^\/[^/]/.test(url)) : css;
}

/** css-loader leaves these encoded. `#` has to wait for the resolver, since it would start a fragment. */
export const decodeReserved = (url: string): string =>
  url.replace(/^[^?#]*/, (path) => path.replace(ENCODED_RESERVED, decodeURIComponent));

/**
 * A `data:` URL cannot be addressed by a fragment, and css-loader hides the fragment from the rules. `anchored` tells
 * a user's rule that the only built-in query is the one added here.
 */
function keepAsFile(url: string): string {
  const [, path, query = '', fragment] = PATH_QUERY_FRAGMENT.exec(url) ?? [];
  const flags = BUILT_IN_QUERY.test(query) ? 'url' : 'url&anchored';
  return fragment ? `${path}${query ? `${query}&` : '?'}${flags}${fragment}` : url;
}

/** Has css-loader read each `url()` as a browser does. */
export const prepareUrls = (css: string): string =>
  ODD_URL.test(css) ? mapUrls(css, (url) => [keepAsFile(decodeReserved(url))].find((changed) => changed !== url)) : css;
