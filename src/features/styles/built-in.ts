import type { Compiler, RuleSetRule } from 'webpack';
import type { StyleChain } from '../../kit/project';
import { changeRulesWith, type LoaderItem } from '../../kit/rules';
import { STYLESHEET } from '../../shared/file-types';
import { NODE_MODULES } from '../../shared/util';
import { OPEN_END } from './broken';
import { MAY_IMPORT } from './statements';
import { AS_VALUE, type StyleOutputOptions } from './style-output.loader';
import { ODD_URL } from './urls';

const LANGUAGE_LOADER = require.resolve('./style-language.loader');
const NEEDS_PREPARING = new RegExp(`${MAY_IMPORT.source}|${ODD_URL.source}|${OPEN_END.source}`, 'i');

function withoutExtractor(use: LoaderItem[], at: number): LoaderItem[] {
  const output = use[at]!;
  return use.toSpliced(at, 1 + Number(output.options!.extractors), {
    ...output,
    options: { ...output.options, extractors: 0 },
  });
}

/**
 * Has the bundler itself read each stylesheet that is bound for the page, in whichever rule uses the chain. A plain one then
 * meets no loader at all. A stylesheet that is wanted as a value keeps the whole chain.
 */
export function useBuiltInCss(
  compiler: Compiler,
  { css, names }: NonNullable<StyleChain['builtIn']>,
  files: { filename: string; chunkFilename: string },
): void {
  css.setUp(compiler, files);
  const change = (rule: RuleSetRule, use: LoaderItem[], at: number): RuleSetRule => {
    const { asFile, modules, extractors } = use[at]!.options as unknown as StyleOutputOptions;
    if (asFile) return { ...rule, use: withoutExtractor(use, at) };
    const [urls, ...rest] = use.slice(at + extractors + 2) as [LoaderItem, ...LoaderItem[]];
    const prepare = {
      ...urls,
      options: { ...urls.options, builtIn: true },
      ...(!urls.options!.protect && { codeFilter: NEEDS_PREPARING }),
    };

    const ending = (local: boolean, installed: boolean): RuleSetRule[] => {
      const { use: last, ...settings } = css.rule(local ? names : undefined, installed);
      const loaders = [...(last as LoaderItem[]), prepare, ...rest];
      return [
        {
          ...settings,
          test: /\.css$/i,
          resourceQuery: { not: /[?&]theme=/ },
          use: loaders.filter(({ loader }) => loader !== LANGUAGE_LOADER),
        },
        { ...settings, use: loaders },
      ];
    };
    const { use: _, type = 'javascript/auto', ...conditions } = rule;
    return {
      ...conditions,
      oneOf: [
        // css-loader's own imports name their loaders, and only take their type from here.
        { issuer: STYLESHEET, dependency: ['esm', 'commonjs'], type },
        { resourceQuery: AS_VALUE, type, use: withoutExtractor(use, at) },
        ...(modules ? [] : [{ dependency: css.composing, oneOf: ending(true, false) }]),
        { include: NODE_MODULES, test: /\.css$/i, oneOf: ending(modules, true) },
        ...ending(modules, false),
      ],
    };
  };
  const { module } = compiler.options;
  compiler.hooks.afterPlugins.tap('PrefabStyles', () => {
    module.rules = changeRulesWith(module.rules, require.resolve('./style-output.loader'), change);
  });
}
