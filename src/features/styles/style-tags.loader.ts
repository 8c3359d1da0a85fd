import type { LoaderContext } from 'webpack';
import { withPublicPath } from '../../kit/loader';
import { literal, toSource } from '../../shared/serialize';
import { digest, relativePath } from '../../shared/util';
import { executeStylesheet, lowerItems } from './execute';
import type { LowerOptions } from './lowering/lower';

/** Lowers what css-loader lists, for style-loader: with `extract: false` there is no CSS file to lower later. */
export async function pitch(this: LoaderContext<LowerOptions>): Promise<string> {
  const { items, classes } = await executeStylesheet(this, 0);
  const options = { ...this.getOptions(), sourceMap: this.sourceMap };
  const list = await Promise.all(
    items.map(async (item) => {
      const [id, , ...conditions] = item;
      const { source, map } = (await lowerItems(this, [item], options)).sourceAndMap();
      const file = this.utils.contextify(this.rootContext, id.replace(/^.*!/s, ''));
      // The id lets style-loader add a stylesheet once, however many others import it.
      const key = digest(JSON.stringify([file, conditions.toSpliced(1, 1)]), 10);
      const sources = map?.sources.map((path) => `webpack:///${relativePath(this.rootContext, path)}`);
      return `[${literal(key)}, ${withPublicPath(source.toString())}, "", ${toSource(map ? { ...map, sources } : undefined)}]`;
    }),
  );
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
