import type { AtRule, Declaration } from 'postcss';
import { memo } from '../../../shared/util';
import { lightningTargets } from '../../../shared/browsers';
import type { Step } from './step';

const MODERN_COLOUR = /(?<![\w-])(?:(?:ok)?l(?:ab|ch)|color(?:-mix)?)\(|\(\s*from\s/i;
const COLOUR_FUNCTION = /^(?:(?:ok)?l(?:ab|ch)|color(?:-mix)?|rgba?|hsla?|hwb)$/i;
const KIND_OF_COLOUR = /^[\w-]+(?:\(\s*from)?/;
const FIRST_VALUE = /^a\{color:([^;}]*)/;

/** The colour as all targets can read it, if Lightning CSS finds that they need that, and can work it out. */
function convert(colour: string, targets: readonly string[]): string | undefined {
  const { transform } = require('lightningcss') as typeof import('lightningcss');
  const options = { filename: '', targets: lightningTargets(targets), minify: true, errorRecovery: true };
  const value = FIRST_VALUE.exec(
    transform({ ...options, code: Buffer.from(`a{color:${colour}}`) }).code.toString(),
  )?.[1];
  return value && !MODERN_COLOUR.test(value) ? value : undefined;
}

/** The value with each colour converted, and the colours as they were. Nothing unless all can be. */
function fallbackFor(value: string, targets: readonly string[]): { value: string; colours: string[] } | undefined {
  const parse = require('postcss-value-parser') as typeof import('postcss-value-parser');
  const colours: string[] = [];
  let whole = true;
  const text = parse.stringify(parse(value).nodes, (node) => {
    const colour = node.type === 'function' && COLOUR_FUNCTION.test(node.value) ? parse.stringify(node) : '';
    if (!MODERN_COLOUR.test(colour)) return undefined;
    const converted = convert(colour, targets);
    whole &&= converted !== undefined;
    colours.push(colour);
    return converted ?? colour;
  });
  return whole && colours.length ? { value: text, colours } : undefined;
}

/** A browser cannot tell that such a value is beyond it until it is used, when it is too late for an earlier one. */
const isCheckedLate = ({ prop, value }: Declaration): boolean =>
  prop.startsWith('--') || /\b(?:var|env)\(/i.test(value);

const inKeyframes = ({ parent }: Declaration): boolean =>
  /keyframes$/i.test((parent?.parent as AtRule | undefined)?.name ?? '');

/** Gives older browsers an sRGB colour. One that knows the colour as written still gets that, untouched. */
export const addColourFallbacks: Step = {
  wanted: (css) => MODERN_COLOUR.test(css),
  run(root, targets) {
    const { atRule } = require('postcss') as typeof import('postcss');
    const guards = new Map<Declaration['parent'], Map<string, AtRule>>();
    root.walkDecls((declaration) => {
      const fallback = MODERN_COLOUR.test(declaration.value) && fallbackFor(declaration.value, targets);
      if (!fallback) return;
      const { parent, prop } = declaration;
      const same = parent!.nodes.filter((node) => node.type === 'decl' && node.prop === prop);
      // The author's own fallback is the better one.
      if (same.length > 1) return;
      if (!isCheckedLate(declaration)) return void declaration.cloneBefore({ value: fallback.value });
      if (parent!.type !== 'rule' || inKeyframes(declaration)) return;
      const kinds = fallback.colours.map((colour) => KIND_OF_COLOUR.exec(colour)![0]);
      const guard = memo(
        memo(guards, parent, () => new Map<string, AtRule>()),
        kinds.join(),
        () =>
          atRule({
            name: 'supports',
            params: `not (${fallback.colours.map((colour) => `(color: ${colour})`).join(' and ')})`,
          }),
      );
      guard.append(declaration.clone({ value: fallback.value }));
    });
    for (const [rule, byKind] of guards) {
      for (const guard of byKind.values()) rule!.after(guard.append(rule!.clone({ nodes: [] }).append(guard.nodes)));
    }
  },
};
