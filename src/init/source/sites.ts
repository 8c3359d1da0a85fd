// Finds the expressions that give a file's finished configs. Those are what is merged onto the preset.

import type { NodePath } from '@babel/core';
import { bindingOf, nodesIn, type Source } from './parse';

/** The statement that exports the config, and what it exports. */
export function exportOf({ program }: Source): { statement: NodePath; value: NodePath } | undefined {
  return program.get('body').flatMap((statement): { statement: NodePath; value: NodePath }[] => {
    if (statement.isExportDefaultDeclaration()) return [{ statement, value: statement.get('declaration') }];
    const value = statement.isExpressionStatement() && statement.get('expression');
    const assigns = value && value.isAssignmentExpression() && value.get('left').matchesPattern('module.exports');
    return assigns ? [{ statement, value: value.get('right') }] : [];
  })[0];
}

const bare = (path: NodePath): NodePath =>
  path.isTSAsExpression() || path.isTSSatisfiesExpression() ? bare(path.get('expression') as NodePath) : path;

/** What a variable holds, where nothing but this use reads it. */
function behind(path: NodePath): NodePath {
  const binding = bindingOf(path);
  if (!binding?.constant || binding.referencePaths.filter((use) => use.isIdentifier()).length > 1) return path;
  if (binding.path.isFunctionDeclaration()) return binding.path;
  const plain =
    binding.path.isVariableDeclarator() && binding.path.node.id.type === 'Identifier' && binding.path.node.init;
  return plain ? bare(binding.path.get('init') as NodePath) : path;
}

export function sitesIn(given: NodePath): NodePath[] {
  const value = behind(bare(given));
  if (value.isFunction()) {
    const body = value.get('body');
    if (!body.isBlockStatement()) return sitesIn(body);
    const returns = nodesIn(body).filter(
      (each) => each.isReturnStatement() && each.node.argument && each.getFunctionParent() === value,
    );
    return returns.flatMap((each) => sitesIn(each.get('argument') as NodePath));
  }
  const items = value.isArrayExpression() ? value.get('elements') : [];
  const isPlainList = items.length > 0 && items.every((each) => each.isExpression() && !each.isLogicalExpression());
  return isPlainList ? (items as NodePath[]).flatMap(sitesIn) : [given];
}
