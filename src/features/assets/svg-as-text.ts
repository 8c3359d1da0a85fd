import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import type { Compiler, RuleSetRule } from 'webpack';
import { isRule } from '../../kit/rules';
import { STYLESHEET } from '../../shared/file-types';
import { isFile } from '../../shared/util';

const LAYER = 'stylesheet';

/** Whether a rule of the user's says how to write a `data:` URL. */
const setsEncoding = (rule: unknown): boolean =>
  isRule(rule) &&
  rule.layer !== LAYER &&
  ('dataUrl' in (rule.generator ?? {}) || [...(rule.rules ?? []), ...(rule.oneOf ?? [])].some(setsEncoding));

/**
 * Base64 hides an SVG's text from gzip, so a stylesheet gets it percent-encoded. A script may decode the URL that it
 * imports, so that stays base64: the layer keeps the two modules apart. The bundlers encode only UTF-8 this way.
 */
export class SvgAsTextPlugin {
  private wanted = true;

  readonly rule: RuleSetRule = {
    test: /\.svg$/i,
    issuer: STYLESHEET,
    include: (file) => this.wanted && isFile(file) && isUtf8(readFileSync(file)),
    layer: LAYER,
    generator: { dataUrl: { encoding: false } },
  };

  apply({ options }: Compiler): void {
    this.wanted = !options.module.generator.asset?.dataUrl && !options.module.rules.some(setsEncoding);
  }
}
