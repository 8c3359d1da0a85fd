import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { LoaderContext } from 'webpack';
import { asRequest, refuse } from './loader-tools';
import { IMPORT_CONTROLLER, lazyController } from './stand-in';

const FETCH_COMMENT = /(?:\/\*|\/\/)[\s*]*stimulusFetch:\s*['"](\w*)['"]/;

/** In place of the bridge's lazy-controller-loader. */
export default function lazyControllerLoader(
  this: LoaderContext<{ lazy?: boolean | string; export?: string }>,
  source: string,
  map?: string,
): void {
  // The compiler may have dropped the comment by now.
  const [comment = '', fetch = 'eager'] = FETCH_COMMENT.exec(readFileSync(this.resourcePath, 'utf8')) ?? [];
  if (fetch !== 'eager' && fetch !== 'lazy')
    refuse(this, comment.split('\n').at(-1)!, `stimulusFetch is '${fetch}'. Write 'lazy' or 'eager'.`);
  const { lazy = fetch === 'lazy', export: exported = 'default' } = this.getOptions();
  if (String(lazy) === 'false') return this.callback(null, source, map);
  const controller = lazyController(`./${asRequest(basename(this.resourcePath))}${this.resourceQuery}`, exported);
  this.callback(null, `${IMPORT_CONTROLLER}\nconst controller = ${controller};\nexport { controller as ${exported} };`);
}
