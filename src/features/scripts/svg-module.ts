import { readFileSync } from 'node:fs';
import type { RuleSetCondition, RuleSetRule } from 'webpack';
import { BUILT_IN_QUERY } from '../../kit/rules';
import { isFile } from '../../shared/util';

const COMPONENT_IMPORT = /\bReactComponent\b[^;'"]*\bfrom\s*['"][^'"]*\.svg['"]/i;

export const importsSvgComponent = (file: string): boolean =>
  isFile(file) && COMPONENT_IMPORT.test(readFileSync(file, 'utf8'));

/** Gives some importers an SVG as an ES module: its URL by default, and perhaps a component by name. */
export const svgModuleRule = (issuer: RuleSetCondition, component: boolean): RuleSetRule => ({
  test: /\.svg$/i,
  dependency: { not: 'url' },
  resourceQuery: { not: BUILT_IN_QUERY },
  issuer,
  type: 'javascript/auto',
  sideEffects: false,
  use: [{ loader: require.resolve('./svg-module.loader'), options: { component } }],
});
