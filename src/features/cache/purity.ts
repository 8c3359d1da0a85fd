// Which loaders' results may be taken from an earlier process.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isKnownFunction } from '../../kit/loader';
import { isInside, memo, NODE_MODULES, packagePattern } from '../../shared/util';

/** Loaders whose result is all that they do. ts-loader, for one, checks types and writes declarations as well. */
const PURE_LOADERS = packagePattern([
  ...['css', 'style', 'postcss', 'sass', 'less', 'stylus', 'babel', 'swc', 'esbuild', 'vue', 'html'].map(
    (name) => `${name}-loader`,
  ),
  ...['mini-css-extract-plugin', 'html-webpack-plugin', '@pmmmwh/react-refresh-webpack-plugin', '@rspack/core'],
]);
/** These run the project's own config files. */
const RUNS_CONFIGS = /(?:postcss|babel)[.-]loader/;
const READS_OUTSIDE = /["'](?:node:)?(?:fs(?:\/promises|-extra)?|child_process)["']/;

/** A function may close over anything, such as a file that the config has read. */
function holdsUnknownFunction(value: unknown, seen = new Set<unknown>()): boolean {
  if (typeof value === 'function') return !isKnownFunction(value);
  if (typeof value !== 'object' || !value || seen.has(value)) return false;
  return Object.values(seen.add(value) && value).some((inner) => holdsUnknownFunction(inner, seen));
}

/** `toolConfigs` are the configs of PostCSS and Babel, with what they import. */
export function purityCheck(toolConfigs: string[]): (loader: string, options: unknown) => boolean {
  const toolsReadOutside = toolConfigs.some(
    (file) => !NODE_MODULES.test(file) && READS_OUTSIDE.test(readFileSync(file, 'utf8')),
  );
  const isPureLoader = (loader: string): boolean =>
    (loader.startsWith('builtin:') || isInside(join(__dirname, '../../..'), loader) || PURE_LOADERS.test(loader)) &&
    !(toolsReadOutside && RUNS_CONFIGS.test(loader));
  const verdicts = new Map<unknown, boolean>();
  return (loader, options) =>
    memo(verdicts, loader, () => isPureLoader(loader)) &&
    (typeof options !== 'object' || memo(verdicts, options, () => !holdsUnknownFunction(options)));
}
