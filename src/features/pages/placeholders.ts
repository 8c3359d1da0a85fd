import type { LoaderContext } from 'webpack';
import type { Hole } from '../../kit/linking';
import { lineAt, sourceError } from '../../shared/errors';
import { literal } from '../../shared/serialize';
import { templateSettings } from './template-settings';

const COMMENT_OR_PLACEHOLDER = /<!--[^]*?-->|%([A-Za-z_]\w*)%/g;
const ROOT_URL =
  '(__given.htmlWebpackPlugin.files.publicPath.replace(/\\/$/, "") || (__given.htmlWebpackPlugin.files.publicPath ? "" : "."))';

export interface Placeholder extends Hole {
  /** Whether it opens a quoted value. */
  quoted: boolean;
}

/** Each `%NAME%` of a public variable, with an expression for its text. One that is not set stays as it is. */
export function findPlaceholders(loader: LoaderContext<unknown>, html: string): Placeholder[] {
  const { prefixes, constants } = templateSettings.get(loader);
  return [...html.matchAll(COMMENT_OR_PLACEHOLDER)].flatMap(({ 0: written, 1: name, index: start }) => {
    if (!name) return [];
    if (name === 'PUBLIC_URL' || constants.includes(name) || prefixes.some((prefix) => name.startsWith(prefix))) {
      const code = `__or(__given.env[${literal(name)}], ${name === 'PUBLIC_URL' ? ROOT_URL : literal(written)})`;
      return { start, end: start + written.length, code, quoted: /["'`]/.test(html[start - 1] ?? '') };
    }
    if (name.startsWith('REACT_APP_')) {
      const cause = `${written} is left as it is, since it is not public. Use the createReactApp() preset, or add 'REACT_APP_' to "define.prefix".`;
      loader.emitWarning(sourceError(loader.rootContext, loader.resourcePath, cause, { line: lineAt(html, start) }));
    }
    return [];
  });
}
