import { resolve } from 'node:path';
import type { Configuration, RuleSetRule } from 'webpack';
import type { Summary } from '../config/final-config';
import { languageOf } from '../features/styles/style-language.loader';
import { isRule, ownedBy, ownerOf, type RuleOwner } from '../kit/rules';
import { plainError } from '../shared/errors';
import { isFile, toArray, toPosix } from '../shared/util';

export interface MatchedRule {
  /** `built-in`, `yours` or `plugin` */
  owner: string;
  fragment?: string;
  test?: unknown;
}

export interface FileReport {
  path: string;
  rules: MatchedRule[];
  type: string;
  /** In the order in which they run. */
  loaders: string[];
}

export type Report = Summary & { name?: string; config?: Configuration; file?: FileReport };

/** A package's name, or the short name of a loader of ours. */
function loaderName(loader: string, path: string, query: string): string[] {
  if (loader === require.resolve('../features/styles/style-language.loader')) {
    const language = languageOf(path, query);
    return /^s[ac]ss$/.test(language) ? ['sass-loader'] : language === 'less' ? ['less-loader'] : [];
  }
  const own = toPosix(loader).match(/\/dist\/src\/features\/[\w-]+\/([\w-]+)\.loader\.js$/)?.[1];
  return [
    own ? `webpack-prefab:${own}` : (toPosix(loader).match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1] ?? loader),
  ];
}

/** Gives each rule that does something a `layer` that names it, so that webpack's own matcher can say which apply. */
function label(rules: unknown[], found: MatchedRule[], inherited?: RuleOwner, test?: unknown): RuleSetRule[] {
  return rules.filter(isRule).map((rule) => {
    const owner = ownerOf(rule) ?? inherited;
    const acts = rule.use ?? rule.loader ?? rule.type;
    const matched = {
      owner: owner ? (owner.builtIn ? 'built-in' : 'yours') : 'plugin',
      fragment: owner?.fragment || undefined,
      test: rule.test ?? rule.resourceQuery ?? test,
    };
    return {
      ...rule,
      ...(acts && { layer: String(found.push(matched) - 1) }),
      ...(rule.oneOf && { oneOf: label(rule.oneOf, found, owner, matched.test) }),
      ...(rule.rules && { rules: label(rule.rules, found, owner, matched.test) }),
    };
  });
}

async function inspectFile(config: Configuration, request: string): Promise<FileReport> {
  const [, name = '', query = ''] = /^([^?]*)(.*)$/s.exec(request)!;
  const path = resolve(name);
  if (!isFile(path)) throw plainError(`There is no file ${name}.`);
  const webpack = require('webpack') as typeof import('webpack');
  // Whatever has no owner once the plugins have run is a plugin's.
  const rules = config.module?.rules?.filter(isRule).map((rule) => ownedBy({ fragment: '', builtIn: false }, rule));
  const compiler = webpack({ ...config, cache: false, module: { ...config.module, rules } });
  const found: MatchedRule[] = [];
  compiler.options.module.rules = label(compiler.options.module.rules, found);

  const effects = compiler.createNormalModuleFactory().ruleSet.exec({
    resource: path,
    realResource: path,
    resourceQuery: query,
    resourceFragment: '',
    mimetype: '',
    scheme: '',
    dependency: 'esm',
    issuer: resolve(compiler.context, 'src/index.js'),
    issuerLayer: '',
    compiler: compiler.name,
    descriptionData: {},
  });
  await new Promise((done) => compiler.close(done));
  const values = <T>(type: string): T[] =>
    effects.filter((effect) => effect.type === type).map((effect) => effect.value as T);
  const loaders = ['use-post', 'use', 'use-pre'].flatMap((type) => values<{ loader: string }>(type)).reverse();
  const matched = values<string>('layer').flatMap((index) => found[Number(index)] ?? []);
  return {
    path: request,
    rules: matched.filter(
      (rule, index) =>
        matched.findIndex((other) => other.test === rule.test && other.fragment === rule.fragment) === index,
    ),
    type: values<string>('type').at(-1) ?? 'javascript/auto',
    loaders: loaders.flatMap(({ loader }) => loaderName(loader, path, query)),
  };
}

export async function inspectConfigs(configs: Configuration[], file: string | undefined): Promise<Report[]> {
  const reports: Report[] = [];
  for (const config of configs) {
    const summary = toArray<unknown>(config?.plugins)
      .map((plugin) => (plugin as { prefabSummary?: Summary } | undefined)?.prefabSummary)
      .find(Boolean);
    if (summary)
      reports.push({
        name: config.name,
        ...summary,
        ...(file ? { file: await inspectFile(config, file) } : { config }),
      });
  }
  if (!reports.length)
    throw plainError('This config does not come from createConfig(), so there is nothing to inspect.');
  return reports;
}
