// The small modules by which one file of a library reaches another, where a plain external would not do.

import { digest } from '../../../shared/util';
import type { Part } from './parts';
import type { Source } from './scan';

/** What a file imports a part by, until the names of both are known. */
export const STAND_IN = '~part/';

const requestOf = ({ entry }: Part): string => JSON.stringify(STAND_IN + entry);

/**
 * A script of this type may be an ES module or CommonJS. Each importer gets a module of its own, since Rspack would move one that
 * several have to a file of its own. It names a lazy one after the end of the request.
 */
export const inline = (code: string, importer = ''): string =>
  `data:application/node,${encodeURIComponent(code)}${importer && `//${digest(importer + code, 8)}`}`;

/** The entry that builds a CommonJS part. */
export const asDefaultExport = (request: string, onDemand = false): string =>
  inline(`export default ${onDemand ? '()=>' : ''}require(${JSON.stringify(request)})`);

/** The entry that runs a part which waits to be asked. */
export const calling = (part: Part): string => inline(`import ask from ${requestOf(part)};export default ask()`);

/** `import old from './old.cjs'` gets `module.exports = require("~part/old").default()`. */
export const asCommonJs = (part: Part, importer: string): string =>
  inline(`module.exports=require(${requestOf(part)}).default${part.onDemand ? '()' : ''}`, importer);

/**
 * `export * from './count'` gets `export { add, count } from "~part/count"`. From an external, the bundlers would copy the
 * exports when the code runs, which fails in a cycle and loses a later change. Gives each request with its module.
 */
export function spelledOutStars({ imports }: Source, parts: Map<Source, Part>, importer: string): Map<string, string> {
  const requests = new Map<string, string>();
  const earlier = new Set<string>();
  for (const { request, target } of imports.filter(
    ({ star, target }) => star && target.type === 'esm' && target.exports,
  )) {
    const part = parts.get(target);
    const read = imports
      .filter((each) => each.request === request && !each.star)
      .flatMap(({ names }) => names ?? target.exports!);
    // Two ways to one export would look like two exports of one name.
    const names = target.exports!.filter((name) => !earlier.has(name) || read.includes(name));
    for (const name of names) earlier.add(name);
    if (part && !requests.has(request))
      requests.set(
        request,
        inline(`export{${names.map((name) => JSON.stringify(name)).join()}}from${requestOf(part)}`, importer),
      );
  }
  return requests;
}
