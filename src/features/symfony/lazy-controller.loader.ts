import { readFileSync } from 'node:fs';
import type { LoaderContext } from 'webpack';
import { requestFor } from '../../kit/loader';
import { lineAt, sourceError } from '../../shared/errors';
import type { SourceMap } from '../../shared/util';
import { IMPORT_CONTROLLER, lazyController } from './stand-in';

const FETCH_COMMENT = /(?:\/\*|\/\/)[\s*]*stimulusFetch:\s*['"](\w*)['"]/;

/** In place of the bridge's lazy-controller-loader. */
export default function lazyControllerLoader(
  this: LoaderContext<{ lazy?: boolean | string; export?: string }>,
  source: string,
  map?: SourceMap,
): void {
  // The compiler may have dropped the comment by now.
  const written = readFileSync(this.resourcePath, 'utf8');
  const { 1: fetch = 'eager', index = 0 } = FETCH_COMMENT.exec(written) ?? ({} as Partial<RegExpExecArray>);
  if (fetch !== 'eager' && fetch !== 'lazy') {
    const cause = `stimulusFetch is '${fetch}'. Write 'lazy' or 'eager'.`;
    throw sourceError(this.rootContext, this.resourcePath, cause, { line: lineAt(written, index) });
  }
  const { lazy = fetch === 'lazy', export: exported = 'default' } = this.getOptions();
  if (String(lazy) === 'false') return this.callback(null, source, map);
  const controller = lazyController(requestFor(this, this.resourcePath, this.resourceQuery), exported);
  this.callback(null, `${IMPORT_CONTROLLER}\nconst controller = ${controller};\nexport { controller as ${exported} };`);
}
