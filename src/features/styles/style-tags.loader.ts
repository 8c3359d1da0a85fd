import type { LoaderContext } from 'webpack';
import { executeStylesheet } from '../../engine/execute-stylesheet';
import { withPublicPath } from '../../kit/loader';
import { classVariables } from '../../shared/class-exports';
import { literal, toSource } from '../../shared/serialize';
import { digest, relativePath } from '../../shared/util';
import { lowerItems } from './lower-items';
import type { StyleOutputOptions } from './style-output.loader';

/** Lowers what css-loader lists, for style-loader: with `extract: false` there is no CSS file to lower later. */
export async function pitch(this: LoaderContext<StyleOutputOptions>): Promise<string> {
  const items = await executeStylesheet(this);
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
  const { named, all } = classVariables(items.locals, options.addsCamelCase);
  // style-loader passes the named exports on, and gives `locals` as the default one.
  return `${named}\nvar list = [${list.join(', ')}];\nlist.locals = ${all};\nexport default list;`;
}
