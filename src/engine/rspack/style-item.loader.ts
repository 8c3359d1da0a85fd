import type { LoaderContext } from 'webpack';
import type { SourceMap } from '../../shared/util';
import { conditionsOf, executeStylesheet } from '../execute-stylesheet';

/** Gives the CSS of one of the stylesheets that css-loader lists. The query is its position. */
export function pitch(this: LoaderContext<unknown>): void {
  const done = this.async();
  executeStylesheet(this).then((list) => {
    const item = list.at(Number(String(this.query).slice(1)))!;
    const [open, close] = conditionsOf(item);
    const map = item[3] as SourceMap | undefined;
    // Each block adds a line above.
    done(null, open + item[1] + close, map && { ...map, mappings: open.replace(/.*\n/g, ';') + map.mappings });
  }, done);
}
