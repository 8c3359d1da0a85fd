import { resolve } from 'node:path';
import type { Configuration, RuleSetRule } from 'webpack';
import { prefabPluginOf, type Summary } from '../config/final-config';
import type { Engine } from '../engine/types';
import { chooseRoute, routeSettings, type Route } from '../features/styles/route';
import { languageOf } from '../features/styles/style-language.loader';
import { isRule, ownedBy, ownerOf, type RuleOwner } from '../kit/rules';
import { plainError } from '../shared/errors';
import { isFile, toPosix } from '../shared/util';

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
  /** For a stylesheet. */
  route?: Pick<Route, 'name' | 'reason'>;
}

export type Report = Summary & { name?: string; config?: Configuration; file?: FileReport };

const OWN_LOADER = /\/dist\/src\/(?:features|engine)\/[\w-]+\/([\w-]+)\.loader\.js$/;
const STYLE_OUTPUT = require.resolve('../features/styles/style-output.loader');
const PACKAGE_IN_PATH = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/;
const PREPROCESSORS: Record<string, string> = { scss: 'sass-loader', sass: 'sass-loader', less: 'less-loader' };

/** A package's name, or the short name of a loader of ours. */
export function loaderName(loader: string, path: string, query: string): string | [] {
  const own = OWN_LOADER.exec(toPosix(loader))?.[1];
  if (own === 'style-language') return PREPROCESSORS[languageOf(path, query)] ?? [];
  if (own === 'postcss' || own === 'babel') return `${own}-loader`;
  return own ? `webpack-prefab:${own}` : (PACKAGE_IN_PATH.exec(toPosix(loader))?.[1] ?? loader);
}

function ownerName(owner: RuleOwner | undefined): string {
  if (!owner) return 'plugin';
  return owner.rank === 'built-in' ? 'built-in' : 'yours';
}

/** Gives each rule that does something a `layer` that names it, so that webpack's own matcher can say which apply. */
function label(rules: unknown[], found: MatchedRule[], inherited?: RuleOwner, test?: unknown): RuleSetRule[] {
  return rules.filter(isRule).map((rule) => {
    const owner = ownerOf(rule) ?? inherited;
    const acts = rule.use ?? rule.loader ?? rule.type;
    const matched = {
      owner: ownerName(owner),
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

async function inspectFile(engine: Engine, config: Configuration, request: string): Promise<FileReport> {
  const [, name = '', query = ''] = /^([^?]*)(.*)$/s.exec(request)!;
  const path = resolve(name);
  if (!isFile(path)) throw plainError(`There is no file ${name}.`);
  // Whatever has no owner once the plugins have run is a plugin's.
  const rules = config.module?.rules?.filter(isRule).map((rule) => ownedBy({ fragment: '', rank: 'merged' }, rule));
  const found: MatchedRule[] = [];
  const { layers, type, loaders, compiler } = await engine.matchRules(
    { ...config, module: { ...config.module, rules } },
    path,
    query,
    (all) => label(all, found),
  );
  const matched = layers.flatMap((index) => found[Number(index)] ?? []);
  const isStyle =
    matched.some((rule) => rule.owner === 'built-in' && rule.fragment === 'css') || loaders.includes(STYLE_OUTPUT);
  const route = isStyle
    ? chooseRoute({ file: path, query, dependency: 'esm' }, routeSettings.get(compiler))
    : undefined;
  return {
    path: request,
    route: route && { name: route.name, reason: route.reason },
    rules: matched.filter(
      (rule, index) =>
        matched.findIndex((other) => other.test === rule.test && other.fragment === rule.fragment) === index,
    ),
    type: type ?? 'javascript/auto',
    loaders: loaders.flatMap((loader) => loaderName(loader, path, query)),
  };
}

export async function inspectConfigs(configs: Configuration[], file: string | undefined): Promise<Report[]> {
  const reports: Report[] = [];
  for (const config of configs) {
    const ours = prefabPluginOf(config);
    if (ours)
      reports.push({
        name: config.name,
        ...ours.prefabSummary,
        ...(file ? { file: await inspectFile(ours.prefabEngine, config, file) } : { config }),
      });
  }
  if (!reports.length)
    throw plainError('This config does not come from createConfig(), so there is nothing to inspect.');
  return reports;
}
