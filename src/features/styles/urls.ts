import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { SourceMapInput } from '@jridgewell/trace-mapping';
import { decodeUrl, isFile, isRelativeUrl, relativePath, withoutQuery } from '../../shared/util';

const STRING = String.raw`"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'`;
const TOKEN = new RegExp(String.raw`/\*[^]*?\*/|\burl\(\s*(${STRING}|(?:[^)"'\\\s]|\\.)*)\s*\)|(${STRING})`, 'gi');

/** Offers each relative URL that css-loader will resolve. Lines stay as they are, so a source map still fits. */
export function mapUrls(css: string, change: (url: string, offset: number) => string | undefined): string {
  let ignoredUntil = -1;
  return css.replace(TOKEN, (token, inUrl: string | undefined, bare: string | undefined, offset: number) => {
    if (/^\/\*.*webpackIgnore:\s*true/s.test(token)) ignoredUntil = offset + css.slice(offset).search(/[;}]|$/);
    const statement = (): string =>
      css
        .slice(Math.max(0, offset - 300), offset)
        .split(/[;{}]/)
        .at(-1)!;
    // A bare string is a URL only as an image of image-set().
    const written = inUrl ?? (bare && /image-set\((?:[^]*,)?\s*$/i.test(statement()) ? bare : undefined);
    if (!written || offset < ignoredUntil) return token;
    const url = written.replace(/^["']|["']$/g, '').replace(/\\([^\da-f])/gi, '$1');
    const changed =
      isRelativeUrl(url) && !/@(?:import|namespace)\s*$/i.test(statement()) ? change(url, offset) : undefined;
    if (changed === undefined) return token;
    return inUrl ? `url(${JSON.stringify(changed)})` : JSON.stringify(changed);
  });
}

/**
 * Makes each `url()` of compiled Sass or Less relative to the partial that it was written in. Where no such file
 * exists it stays as it is, and so is looked for beside the entry stylesheet.
 */
export function rebaseUrls(css: string, map: SourceMapInput, entryFolder: string, partials: string[]): string {
  if (!/url\(|image-set\(/i.test(css)) return css;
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
    const isBeside = (source: string): boolean => isFile(resolve(entryFolder, source, '..', decodeUrl(path)));
    // The map does not follow a value into another module's variable, but the text shows where it was written.
    const source =
      mapped.find(isBeside) ?? partials.find((file) => isBeside(file) && readFileSync(file, 'utf8').includes(url));
    const way =
      source && relativePath(entryFolder, resolve(entryFolder, source, '..')).replace(/[%#?]/g, encodeURIComponent);
    return way ? `./${way}/${url}` : undefined;
  });
}

/** A `data:` URL cannot be addressed by a fragment, and css-loader hides the fragment from the rules. */
export const keepFragmentsAsFiles = (css: string): string =>
  mapUrls(css, (url) => {
    const [, path, query = '', fragment] = /^([^?#]*)(\?[^#]+?)?(\??#.*)$/s.exec(url) ?? [];
    return fragment ? `${path}${query ? `${query}&` : '?'}url${fragment}` : undefined;
  });
