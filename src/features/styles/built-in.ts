import type { Compiler, LoaderContext, RuleSetRule } from 'webpack';
import { compilerOf } from '../../engine/loader';
import type { BuiltInCss } from '../../engine/types';
import type { ShortHashes, StyleChain } from '../../kit/project';
import { changeRulesWith, type LoaderItem } from '../../kit/rules';
import { STYLESHEET } from '../../shared/file-types';
import type { Mode } from '../../shared/targets';
import { memo, NODE_MODULES } from '../../shared/util';
import { OPEN_END } from './broken';
import { builtInNames, hashLength, LONG, SHORT } from './class-names';
import { startEsbuild } from './lowering/lower';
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

/** The ways through one rule that uses the chain. `types` gives those for plain stylesheets, or for CSS modules. */
function branches(
  use: LoaderItem[],
  at: number,
  type: string,
  css: BuiltInCss,
  types: (modules: boolean) => RuleSetRule[],
): RuleSetRule[] {
  const { modules, extractors } = use[at]!.options as unknown as StyleOutputOptions;
  const [urls, ...rest] = use.slice(at + extractors + 2) as [LoaderItem, ...LoaderItem[]];
  const prepare = {
    ...urls,
    options: { ...urls.options, builtIn: true },
    ...(!urls.options!.protect && { codeFilter: NEEDS_PREPARING }),
  };
  const withLoaders = ({ use: last, ...settings }: RuleSetRule): RuleSetRule => {
    const loaders = [...(last as LoaderItem[]), prepare, ...rest];
    const plain = loaders.filter(({ loader }) => loader !== LANGUAGE_LOADER);
    return {
      ...settings,
      oneOf: [{ test: /\.css$/i, resourceQuery: { not: /[?&]theme=/ }, use: plain }, { use: loaders }],
    };
  };
  return [
    // css-loader's own imports name their loaders, and only take their type from here.
    { issuer: STYLESHEET, dependency: ['esm', 'commonjs'], type },
    { resourceQuery: AS_VALUE, type, use: withoutExtractor(use, at) },
    ...(modules ? [] : [{ dependency: css.composing, oneOf: types(true).map(withLoaders) }]),
    ...types(modules).map(withLoaders),
  ];
}

interface BuiltInStyles {
  /**
   * Has the bundler itself read each stylesheet that is bound for the page, in whichever rule uses the chain. A plain one then
   * meets no loader at all. A stylesheet that is wanted as a value keeps the whole chain.
   */
  use: NonNullable<StyleChain['builtIn']>;
  /** Has css-loader name classes as the bundler does. */
  getLocalIdent(loader: LoaderContext<unknown>, pattern: string, local: string): string;
}

export function builtInStyles(
  css: BuiltInCss,
  mode: Mode,
  salt: string,
  findShort: (hashOf: (file: string) => string) => ShortHashes | undefined,
): BuiltInStyles {
  const found = new WeakMap<Compiler, [ShortHashes | undefined]>();
  const shortFor = (compiler: Compiler): ShortHashes | undefined =>
    memo(found, compiler, () => [findShort((file) => css.hashOf(compiler, salt, file))])[0];

  function types(compiler: Compiler, modules: boolean): RuleSetRule[] {
    if (!modules)
      return [{ include: NODE_MODULES, test: /\.css$/i, ...css.rule(undefined, true) }, css.rule(undefined, false)];
    const short = shortFor(compiler);
    const named = (length: number): RuleSetRule => css.rule(builtInNames(mode, salt, length), false);
    return [
      ...(short ? [{ test: STYLESHEET, include: short.folder, exclude: short.exceptions, ...named(SHORT) }] : []),
      named(LONG),
    ];
  }

  return {
    use(compiler, names) {
      const { module } = compiler.options;
      css.setUp(compiler, names);
      compiler.hooks.finishMake.tap('PrefabStyles', startEsbuild);
      compiler.hooks.afterPlugins.tap('PrefabStyles', () => {
        module.rules = changeRulesWith(module.rules, require.resolve('./style-output.loader'), (rule, use, at) => {
          if (use[at]!.options!.asFile) return { ...rule, use: withoutExtractor(use, at) };
          const { use: _, type = 'javascript/auto', ...conditions } = rule;
          return { ...conditions, oneOf: branches(use, at, type, css, (modules) => types(compiler, modules)) };
        });
      });
    },
    getLocalIdent(loader, _pattern, local) {
      const [compiler, file] = [compilerOf(loader), loader.resourcePath];
      const names = builtInNames(mode, salt, hashLength(file, shortFor(compiler)));
      const hash = css.hashOf(compiler, salt, file).slice(0, names.hashLength);
      return names.pattern.replace('[hash]', hash).replace('[local]', () => local);
    },
  };
}
