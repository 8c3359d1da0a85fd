import { readFileSync } from 'node:fs';
import type { RuleSetCondition, RuleSetRule } from 'webpack';
import { BUILT_IN_QUERY } from '../../kit/rules';
import { SCRIPT_FILE } from '../../shared/file-types';
import { peerProblem } from '../../shared/peers';
import { isFile } from '../../shared/util';

const COMPONENT_IMPORT = /\bReactComponent\b[^;'"]*\bfrom\s*['"][^'"]*\.svg['"]/i;

export const importsSvgComponent = (file: string): boolean =>
  isFile(file) && COMPONENT_IMPORT.test(readFileSync(file, 'utf8'));

/** Gives some importers an SVG as an ES module: its URL by default, and perhaps a component by name. */
export const svgModuleRule = (issuer: RuleSetCondition, component: boolean, query = '?url'): RuleSetRule => ({
  test: /\.svg$/i,
  dependency: { not: 'url' },
  resourceQuery: { not: BUILT_IN_QUERY },
  issuer,
  type: 'javascript/auto',
  sideEffects: false,
  use: [{ loader: require.resolve('./svg-module.loader'), options: { component, query } }],
});

/** For every script, as other presets have it. Without SVGR, an importer that asks for a component goes on to the rule that gives the install command. */
export function svgForScripts(root: string, query?: string): RuleSetRule {
  const withComponents = !peerProblem(root, 'SVG', ['@svgr/core', '@svgr/plugin-jsx']);
  return svgModuleRule(
    (file) => SCRIPT_FILE.test(file) && (withComponents || !importsSvgComponent(file)),
    withComponents,
    query,
  );
}
