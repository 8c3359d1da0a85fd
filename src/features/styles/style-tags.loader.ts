import type { LoaderContext } from 'webpack';
import { withPublicPath } from '../../kit/loader';
import { literal } from '../../shared/serialize';
import { digest } from '../../shared/util';
import { executeStylesheet } from './execute';
import { lowerCss, type LowerOptions } from './lower';

/** Lowers what css-loader lists, for style-loader: with `extract: false` there is no CSS file to lower later. */
export async function pitch(this: LoaderContext<LowerOptions>): Promise<string> {
  const { items, classes } = await executeStylesheet(this, 0);
  const list = items.map(([id, css, media, , supports, layer]) => {
    const parts = [
      // The id lets style-loader add a stylesheet once, however many others import it.
      literal(digest(this.utils.contextify(this.rootContext, id.replace(/^.*!/s, '')), 10)),
      withPublicPath(lowerCss(this.resourcePath, css, this.getOptions()).code),
      ...[media, undefined, supports, layer].map((value) => (value === undefined ? 'undefined' : literal(value))),
    ];
    return `[${parts.join(', ')}]`;
  });
  const entries = Object.entries(classes);
  const locals = { ...classes, ...('_default' in classes && { default: classes._default }) };
  return [
    `var list = [${list.join(', ')}];`,
    entries.length ? `list.locals = ${JSON.stringify(locals)};` : '',
    'export default list;',
    ...entries.map(
      ([name, value], index) => `var _${index} = ${literal(value)}; export { _${index} as ${literal(name)} };`,
    ),
  ].join('\n');
}
