import type { AtRule } from 'postcss';
import type { Step } from './step';

/**
 * `@namespace` only counts before every rule, and in a bundle other files come first. So each prefix is declared at the
 * top. A default namespace, or a prefix with a second meaning, would change those files, and stays.
 */
export const hoistNamespaces: Step = {
  wanted: (css) => /@namespace/i.test(css),
  run(root) {
    const first = new Map<string, AtRule>();
    root.walkAtRules(/^namespace$/i, (rule) => {
      const prefix = /^([\w-]+)\s/.exec(rule.params)?.[1];
      const known = prefix && first.get(prefix);
      if (!prefix || (known && known.params !== rule.params)) return;
      first.set(prefix, rule.remove());
    });
    root.prepend([...first.values()]);
  },
};
