import { readFileSync } from 'node:fs';
import type { RuleSetRule } from '@rspack/core';
import type { Compiler } from 'webpack';
import { isFile } from '../../shared/util';
import { own } from './compiler';

const MAX_SIZE = 2 ** 32 - 1;

/** Rspack's own condition is a size and no more. So each rule that may inline gets another, which looks at an SVG. */
export function inlineBelow(compiler: Compiler, limit: number, keep: (svg: string) => boolean): void {
  const { module } = own(compiler).options;
  if (module.parser.asset?.dataUrlCondition) return;
  module.parser.asset = { dataUrlCondition: { maxSize: Math.min(limit - 1, MAX_SIZE) } };
  const isKept = (file: string): boolean => isFile(file) && keep(readFileSync(file, 'utf8'));
  const exception: RuleSetRule = { test: /\.svg$/i, rules: [{ include: isKept, type: 'asset/resource' }] };
  const visit = <Rule>(given: Rule): Rule => {
    if (typeof given !== 'object' || !given) return given;
    const { type, parser, rules = [], oneOf } = given as RuleSetRule;
    const inner = [...rules.map(visit), ...(type === 'asset' && !parser ? [exception] : [])];
    return { ...given, ...(inner.length && { rules: inner }), ...(oneOf && { oneOf: oneOf.map(visit) }) };
  };
  compiler.hooks.afterPlugins.tap('PrefabInlining', () => void (module.rules = module.rules.map(visit)));
}
