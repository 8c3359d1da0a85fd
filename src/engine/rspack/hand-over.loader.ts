// The chain's extractor, in a build where Rspack's own CSS support has the usual stylesheets. With CssExtractRspackPlugin, a
// chunk would have two CSS files, and no order between them.

import type { Compiler, LoaderContext } from 'webpack';
import { classExports } from '../../shared/class-exports';
import { CSS_MODULE } from '../../shared/file-types';
import { literal } from '../../shared/serialize';
import { escapeRequest } from '../../shared/util';
import { conditionsOf, cssRequest, executeStylesheet } from '../execute-stylesheet';
import { compilerOf, fromHere } from '../loader';
import type { Styles } from '../types';

/** The import attribute by which the rules know these requests. */
export const ATTRIBUTE = 'stylesheet';

export const stylesOf = new WeakMap<Compiler, Styles>();

const ITEM_LOADER = escapeRequest(require.resolve('./style-item.loader'));
/** css-loader lists what a stylesheet imports first, and the stylesheet itself last. */
const ITS_OWN_RULES = -1;

/** Gives a script that exports the names, and imports each stylesheet that css-loader lists as a module of finished CSS. */
export async function pitch(this: LoaderContext<unknown>): Promise<string> {
  const list = await executeStylesheet(this);
  const own = cssRequest(this);
  const isModule = CSS_MODULE.test(this.resourcePath);
  const statement = (request: string, kind: string): string =>
    `import ${literal(fromHere(this, request))} with { ${ATTRIBUTE}: "${kind}" };`;
  const finished = (request: string, position: number): string =>
    statement(`${request.split('!').at(-1)}!=!-!${ITEM_LOADER}?${position}!${request}`, 'finished');

  const { fastSheet, compilesFirst } = stylesOf.get(compilerOf(this))!;
  /** Whether an item is a stylesheet's second copy, or is imported under a condition. No plain import could say that. */
  const isTiedHere = list.map(
    (item, index) => list.findIndex(([id]) => id === item[0]) < index || conditionsOf(item)[0],
  );

  /** So that it loads once, an imported stylesheet should be the same module as for a script that imports it. */
  function loadsAsForScript(file: string): boolean {
    // css-loader takes an imported file for a CSS module if its importer is one.
    if (CSS_MODULE.test(file) !== isModule) return false;
    // One that is compiled first brings its own imports along, which must not add a second copy of any.
    return Boolean(fastSheet(file)) || (compilesFirst(file) && !isTiedHere.some(Boolean));
  }

  const imports = list.map(([id], index) => {
    if (isTiedHere[index]) return finished(own, index);
    if (index === list.length - 1) return finished(own, ITS_OWN_RULES);
    const request = id.replace(/^[\w/]+\|/, '');
    const file = request.split('!').at(-1)!;
    return loadsAsForScript(file) ? statement(file, 'built-in') : finished(request, ITS_OWN_RULES);
  });
  return [...imports, classExports(list.locals)].join('\n');
}
