import type { SourceMap } from '../../shared/util';
import { lightningTargets } from '../../shared/browsers';
import { withCharset, type Lowered } from '../styles/lowering/lower';

const COMMENT_OR_STRING = /\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;
const LICENCE = /^\/\*(?:!|[^]*@(?:license|preserve))/;

/** `minify.css: 'lightningcss'` */
export function minifyWithLightning(
  name: string,
  css: string,
  sourceMap: boolean,
  targets: readonly string[],
): Pick<Lowered, 'code' | 'map'> {
  const { transform, Features } = require('lightningcss') as typeof import('lightningcss');
  const result = transform({
    filename: name,
    code: Buffer.from(css),
    targets: lightningTargets(targets),
    // These would be lowered to variables that nothing sets, and to a guess from the page's language.
    exclude: Features.LightDark | Features.DirSelector,
    errorRecovery: true,
    minify: true,
    sourceMap,
  });
  const code = result.code.toString();
  // It keeps licences only at the very top of its input, and a bundle has them throughout.
  const lost = new Set(css.match(COMMENT_OR_STRING)?.filter((text) => LICENCE.test(text) && !code.includes(text)));
  return withCharset({
    code: [code, ...lost].join('\n'),
    map: result.map ? { ...(JSON.parse(result.map.toString()) as SourceMap), sources: [name] } : undefined,
  });
}
