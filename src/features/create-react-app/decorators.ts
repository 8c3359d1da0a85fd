import type { PluginItem } from '@babel/core';
import { findPeer } from '../../shared/peers';

/** What babel-preset-react-app compiles a decorated class with. Its decorators are given other descriptors than TypeScript's are. */
export const DECORATOR_PLUGINS = [
  '@babel/plugin-transform-typescript',
  '@babel/plugin-proposal-decorators',
  '@babel/plugin-transform-class-properties',
  '@babel/plugin-transform-private-methods',
];

/** Without these packages, decorators are compiled as the tsconfig says. */
export function decoratorPlugins(root: string, file: string): PluginItem[] {
  const paths = DECORATOR_PLUGINS.map((name) => findPeer(root, name));
  const options = [
    { isTSX: file.endsWith('x'), onlyRemoveTypeImports: true },
    { legacy: true },
    { loose: true },
    { loose: true },
  ];
  return paths.every(Boolean) ? paths.map((path, index) => [path, options[index]]) : [];
}
