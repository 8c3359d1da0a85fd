import type { Targets, Warning } from 'lightningcss';
import { oldestVersions, versionNumber } from '../../shared/targets';
import { memo } from '../../shared/util';
import { hoistNamespaces } from './namespaces';
import { COMMENT, STRING } from './tokens';

export interface LowerOptions {
  targets: readonly string[];
  minify: boolean;
  sourceMap?: boolean;
  /** For a file of its own, which must not depend on the page's encoding. */
  charset?: boolean;
}

export interface Lowered {
  code: string;
  map?: { version: number; file: string; sources: string[]; names: string[]; mappings: string };
  /** What could not be parsed and was left out, as a browser would leave it out. */
  dropped: Warning[];
}

const ALIASES: Record<string, string> = { and_chr: 'chrome', and_ff: 'firefox', op_mob: 'opera' };

const converted = new WeakMap<readonly string[], Targets>();

function lightningTargets(targets: readonly string[]): Targets {
  const renamed = targets.map((target) => target.replace(/^\w+/, (name) => ALIASES[name] ?? name));
  return Object.fromEntries([...oldestVersions(renamed)].map(([name, version]) => [name, versionNumber(version)]));
}

/*
 * Lightning CSS gets two kinds of declaration wrong, so their names are disguised while it runs:
 * - it folds `translate`, `rotate` and `scale` into `transform`, which changes their order or loses them;
 * - it drops a standard property when its prefixed spelling follows it.
 * A disguise keeps the name's length, so source maps stay right.
 */
const DISGUISES = {
  translate: 'tǂanslate',
  rotate: 'rǂtate',
  scale: 'sǂale',
  '-webkit-': '-ǂebkit-',
  '-moz-': '-ǂoz-',
};
const REVEALS = new Map(Object.entries(DISGUISES).map(([name, mask]) => [mask, name]));

function disguise(css: string): string {
  const pattern = /(?<=[{;\s])(?:(translate|rotate|scale)|(-webkit-|-moz-)([a-z-]+))(?=\s*:)/g;
  return css.replace(pattern, (match, transform?: string, prefix?: string, property?: string, offset = 0) => {
    if (transform) return DISGUISES[transform as 'scale'];
    const block = css.slice(css.lastIndexOf('{', offset), offset);
    const follows = block.includes(property!) && new RegExp(`[{;\\s]${property}\\s*:`).test(block);
    return follows ? DISGUISES[prefix as '-moz-'] + property : match;
  });
}

const reveal = (css: string): string =>
  css.replace(/tǂanslate|rǂtate|sǂale|-ǂebkit-|-ǂoz-/g, (mask) => REVEALS.get(mask)!);

const COMMENT_OR_STRING = new RegExp(`${COMMENT}|${STRING}`, 'g');

/** Lightning CSS keeps licences only at the very top of its input, and a bundle has them throughout. */
function missingLicences(input: string, output: string): string {
  if (!/\/\*!|@license|@preserve/.test(input)) return '';
  const licences = (input.match(COMMENT_OR_STRING) ?? []).filter(
    // css-loader and the extractor use `/*!` for notes of their own.
    (text) => /^\/\*(?:!(?!\*\*\*| ?#)|[^]*@(?:license|preserve))/.test(text) && !output.includes(text),
  );
  return [...new Set(licences)].map((text) => `\n${text}`).join('');
}

/** Lowers and prefixes a stylesheet for the targets, without changing what it means. */
export function lowerCss(name: string, css: string, { targets, minify, sourceMap, charset }: LowerOptions): Lowered {
  const { transform, Features } = require('lightningcss') as typeof import('lightningcss');
  const result = transform({
    filename: name,
    code: Buffer.from(disguise(hoistNamespaces(css))),
    targets: memo(converted, targets, () => lightningTargets(targets)),
    // These would be lowered to variables that nothing sets, and to a guess from the page's language.
    exclude: Features.LightDark | Features.DirSelector,
    errorRecovery: true,
    minify,
    sourceMap,
  });
  // `(width > 600px)` is lowered to `not (max-width: 600px)`, which is no older than what it replaces.
  let code = reveal(result.code.toString()).replace(/@media not (?=\([^()]*\) ?\{)/g, '@media not all and ');
  code += missingLicences(css, code);
  const map = result.map ? { ...(JSON.parse(result.map.toString()) as Lowered['map'])!, sources: [name] } : undefined;
  if (charset && /[^\0-\x7f]/.test(code)) {
    code = `@charset "UTF-8";\n${code}`;
    if (map) map.mappings = `;${map.mappings}`;
  }
  return {
    code,
    map,
    dropped: result.warnings.filter(({ message }) => !/not recognized|Unknown at rule|deprecated/i.test(message)),
  };
}
