// Spells out what webpack reads by itself, and Rspack 2.3 does not. Lines stay as they are.

import type { ParserPlugin } from '@babel/parser';
import type { AnyNode, Expression } from 'acorn';
import { applyEdits, type Edit } from '../../shared/util';

/** By what can follow it in code, which leaves out most mentions in a message. */
const WHOLE_META = String.raw`\.meta[ \t]*(?:[;,)}\]?:|&=![/\r\n]|as\b|satisfies\b|$)`;
const URL_ARGUMENT = String.raw`\.meta\.url(?:!| as \w+)?\s*,?\s*\)`;
const CHOICE = String.raw`\s*\(\s*[^\s'"\x60][^;]{0,400}?\?\s*['"\x60]`;
const IMPORTS = `import(?:${WHOLE_META}|${URL_ARGUMENT}|${CHOICE})`;

/** An `await` that nothing before it shows to be in a module of either kind. */
const LONE_AWAIT = String.raw`await(?<!(?:import\s*[\w{*"']|export|require\()[^]*?)`;

export const MAY_NEED_RESPELLING = new RegExp(`${IMPORTS}|${LONE_AWAIT}`);
/** The usual uses, which are not worth parsing a file for. */
const USUAL = /typeof import\.meta|\(import\.meta as \w+\)\??\.|\(\s*(?:["'][^"'`]*\w["']\s*,\s*)?import\.meta\.url/g;

/** A package that was bundled has its exports last, after each `await`. It can be long, and needs nothing. */
const EXPORT = /(?:^|[;}])export\s*[{*]/m;
const NEEDS_MORE_THAN_AN_EXPORT = new RegExp(IMPORTS);

const FOLDER = /^\.\.?$|^\.\.?\/(?:.*\/)?$/;
const BASE = '__webpack_base_uri__';

/** What TypeScript wraps around a value: `as`, `satisfies`, `!` or `<T>`. */
const isTypeHint = ({ type }: { type: string }): boolean => /^TS(?:As|Satisfies|NonNull|TypeAssertion)/.test(type);
const bare = <Node extends AnyNode | undefined>(node: Node): Node =>
  node && isTypeHint(node) ? bare((node as unknown as { expression: Node }).expression) : node;
const isImportMeta = (node?: AnyNode | null): boolean => node?.type === 'MetaProperty' && node.meta.name === 'import';
const isMetaUrl = (node?: AnyNode): boolean =>
  node?.type === 'MemberExpression' &&
  isImportMeta(bare(node.object)) &&
  (node.property as { name?: string }).name === 'url';
const isAwait = (node: AnyNode): boolean =>
  node.type === 'AwaitExpression' ||
  (node.type === 'ForOfStatement' && node.await) ||
  (node.type === 'VariableDeclaration' && node.kind === 'await using');
const insert = (at: number, text: string): Edit => ({ start: at, end: at, text });
const outcomes = (node: Expression): Expression[] =>
  node.type === 'ConditionalExpression' ? [node.consequent, node.alternate].map(bare).flatMap(outcomes) : [node];

function editsFor(code: string, node: AnyNode, parent: AnyNode | undefined): Edit[] {
  // import(wide ? './a' : './b') bundles nothing, and fails when it runs.
  if (node.type === 'ImportExpression' && bare(node.source).type === 'ConditionalExpression' && !node.options) {
    const comments =
      code
        .slice(node.start, node.source.start)
        .match(/\/\*.*?\*\//g)
        ?.join('') ?? '';
    if (/Ignore:\s*true/.test(comments)) return [];
    const calls = outcomes(bare(node.source)).flatMap(({ start, end }) => [
      insert(start, `import(${comments}`),
      insert(end, ')'),
    ]);
    // `Object` gives the promise as it is. Bare brackets would call whatever ends the line above.
    return [{ start: node.start, end: node.start + 'import'.length, text: 'Object' }, ...calls];
  }
  if (
    node.type === 'NewExpression' &&
    (node.callee as { name?: string }).name === 'URL' &&
    isMetaUrl(bare(node.arguments[1]))
  ) {
    const [request, { start, end }] = node.arguments.map(bare) as [Expression, Expression];
    // new URL('.', import.meta.url) fails the build.
    if (request.type === 'Literal') return FOLDER.test(String(request.value)) ? [{ start, end, text: BASE }] : [];
    // new URL(`./flags/${code}.png`, import.meta.url) gives a string.
    const varies = request.type !== 'TemplateLiteral' || request.expressions.length > 0;
    return varies ? [insert(node.start, 'new URL('), insert(node.end, `, ${BASE})`)] : [];
  }
  // As an object, import.meta has no `env`, and its `url` is the source's path.
  if (!isImportMeta(node) || parent?.type === 'MemberExpression' || parent?.type === 'UnaryExpression') return [];
  const pattern =
    parent?.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern' ? parent.id.properties : [];
  const named = pattern.map(
    (each) => each.type === 'Property' && !each.computed && (each.key as { name?: string }).name,
  );
  const names = named.length && named.every(Boolean) ? named : ['url', 'env'];
  return [{ ...node, text: `Object({ ${names.map((name) => `${name}: import.meta.${name}`).join(', ')} })` }];
}

/** Acorn is the quicker for a package's long file. Babel also reads TypeScript, JSX and decorators. */
function parse(code: string, file: string): AnyNode {
  const allowed = {
    allowImportExportEverywhere: true,
    allowAwaitOutsideFunction: true,
    allowReturnOutsideFunction: true,
  };
  try {
    return (require('acorn') as typeof import('acorn')).parse(code, { ecmaVersion: 'latest', ...allowed });
  } catch {
    const plugins: ParserPlugin[] = ['estree', 'decorators', 'decoratorAutoAccessors', 'explicitResourceManagement'];
    if (/\.[cm]?tsx?$/i.test(file)) plugins.push('typescript');
    if (!/\.[cm]?ts$/i.test(file)) plugins.push('jsx');
    const settings = { ...allowed, plugins, errorRecovery: true, createImportExpressions: true, attachComment: false };
    return (require('@babel/parser') as typeof import('@babel/parser')).parse(code, settings).program as never;
  }
}

export function respell(code: string, file: string): string {
  const needed = EXPORT.test(code) ? NEEDS_MORE_THAN_AN_EXPORT : MAY_NEED_RESPELLING;
  if (!needed.test(code.replace(USUAL, ''))) return code;
  const edits: Edit[] = [];
  let awaits = false;
  function visit(node: AnyNode, parent?: AnyNode, inFunction = false): void {
    edits.push(...editsFor(code, node, parent));
    awaits ||= !inFunction && isAwait(node);
    for (const child of Object.values(node).flat() as (AnyNode | null)[])
      if (child?.type) visit(child, isTypeHint(node) ? parent : node, inFunction || node.type.includes('Function'));
  }
  try {
    visit(parse(code, file));
  } catch {
    // Rspack reports what is wrong with it.
    return code;
  }
  // To webpack and to Node, a top-level `await` makes a file an ES module.
  return applyEdits(code, awaits ? [insert(/^(?:#!.*\n)?/.exec(code)![0].length, 'export {};'), ...edits] : edits);
}
