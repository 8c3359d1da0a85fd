import type { Container, Node } from 'postcss';
import type { Step } from './step';

const DECLARATION_AFTER_BLOCK = /\}(?:[\s;]|\/\*(?:[^*]|\*(?!\/))*\*\/)*[\w-]+\s*:[^{}]*[;}]/;

const inStyleRule = (node: Node | undefined): boolean =>
  node !== undefined && (node.type === 'rule' || inStyleRule(node.parent));

function split(container: Container): void {
  const nodes = container.nodes ?? [];
  const nested = nodes.findIndex((node) => 'nodes' in node && node.nodes);
  const late = nodes.findIndex((node, index) => node.type === 'decl' && index > nested);
  if (nested >= 0 && late >= 0 && inStyleRule(container)) container.cloneAfter({ nodes: [] }).append(nodes.slice(late));
}

/** esbuild moves a declaration ahead of the nested rules before it. So from there on, the rule is written again. */
export const keepNestedOrder: Step = {
  wanted: (css) => DECLARATION_AFTER_BLOCK.test(css),
  run(root) {
    root.walk((node) => {
      if (node.type === 'rule' || node.type === 'atrule') split(node);
    });
  },
};

/** esbuild takes a declaration directly in `@scope` for a selector. The standard defines it as this rule. */
export const wrapScopedDeclarations: Step = {
  wanted: (css) => /@scope/i.test(css),
  run(root) {
    const { rule } = require('postcss') as typeof import('postcss');
    root.walkAtRules(/^scope$/i, (scope) => {
      for (const node of [...(scope.nodes ?? [])]) {
        if (node.type !== 'decl') continue;
        const wrapper = rule({ selector: ':where(:scope)', source: node.source });
        node.replaceWith(wrapper);
        wrapper.append(node);
      }
    });
  },
};
