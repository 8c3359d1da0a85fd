import { inspect } from 'node:util';
import type { Configuration, RuleSetRule } from 'webpack';
import { isGroup, isRule, ownerOf } from '../kit/rules';
import { isPlainObject } from '../shared/schema';
import { toArray } from '../shared/util';
import { loaderName, type FileReport, type MatchedRule, type Report } from './inspect';

/** People paste this output into bug reports. */
const SECRET_NAME =
  /^(?:headers|auth|key|pfx)$|authori[sz]ation|cookies?$|token|secret|passw|passphrase|credential|(?:api|access|private)[-_]?key/i;
const SECRET_IN_URL = /(?<=^\w+:\/\/)[^/\s]+(?=@)|(?<=^\w+:\/\/[^?]*\?).+/g;
const HIDDEN = '[hidden]';

/** A copy that JSON can hold: plugins by their class, functions by their name, and a rule's mark as its fragment. */
export function printable(value: unknown, parents: unknown[] = [], secret = false): unknown {
  if (typeof value === 'string') return secret ? HIDDEN : value.replace(SECRET_IN_URL, HIDDEN);
  if (typeof value === 'function') return `[function${value.name ? ` ${value.name}` : ''}]`;
  if (value instanceof RegExp || typeof value === 'bigint' || value === Infinity) return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (parents.includes(value)) return '[circular]';
  if (Array.isArray(value)) return value.map((item) => printable(item, [...parents, value], secret));
  if (!isPlainObject(value)) return `[${value.constructor.name}]`;
  const owner = ownerOf(value);
  const { compiler: _mark, ...unmarked } = value;
  const shown = owner ? { ...(owner.fragment && { fragment: owner.fragment }), ...unmarked } : value;
  return Object.fromEntries(
    Object.entries(shown).map(([key, item]) => [
      key,
      printable(item, [...parents, value], secret || (SECRET_NAME.test(key) && !key.includes('.'))),
    ]),
  );
}

const show = (value: unknown): string =>
  inspect(printable(value), {
    depth: null,
    breakLength: 110,
    maxArrayLength: null,
    colors: process.stdout.isTTY && !process.env.NO_COLOR,
  });

function whose({ owner, fragment }: MatchedRule): string {
  if (owner === 'built-in') return `the built-in "${fragment}" fragment`;
  if (owner === 'plugin') return 'a plugin';
  return fragment ? `your "${fragment}" fragment` : 'your config';
}

function ruleLine(rule: MatchedRule): string {
  const tests = toArray(printable(rule.test)).map((part) => (typeof part === 'string' ? part : JSON.stringify(part)));
  return `  rule     ${[...tests, `from ${whose(rule)}`].join(', ')}`;
}

const fileLines = ({ path, rules, type, loaders, route }: FileReport): string[] => [
  path,
  ...(rules.length ? rules.map(ruleLine) : ['  rule     none, so webpack reads it by itself']),
  ...(route ? [`  route    ${route.name}, since ${route.reason}`] : []),
  `  type     ${type}`,
  `  loaders  ${loaders.join(' -> ') || 'none'}`,
];

const CONDITIONS = ['test', 'resourceQuery', 'resourceFragment', 'dependency', 'issuer', 'include', 'exclude'] as const;

/** `assets  /\.txt$/i: webpack-prefab:text`. What a rule only leaves out is not shown. */
function builtInLine(rule: RuleSetRule): string {
  const conditions = CONDITIONS.flatMap((key) => {
    const value = rule[key];
    if (!value || (isPlainObject(value) && 'not' in value)) return [];
    return `${key === 'test' ? '' : `${key} `}${inspect(value, { breakLength: Infinity })}`;
  });
  const loaders = toArray<unknown>(rule.use).flatMap((item) =>
    loaderName(String(isPlainObject(item) ? item.loader : item), '', ''),
  );
  return `  ${ownerOf(rule)!.fragment.padEnd(9)} ${conditions.join(', ')}: ${loaders.reverse().join(' -> ') || rule.type}`;
}

/** Our own rules would be most of the config, so each gets one line. */
function configLines(config: Configuration): string[] {
  const isOurs = (rule: unknown): rule is RuleSetRule => isRule(rule) && isGroup(rule);
  const rules = config.module?.rules ?? [];
  const builtIn = rules.filter(isOurs).flatMap(({ oneOf }) => oneOf!.filter(isRule).filter(ownerOf));
  const rest = rules.map((rule) => (isOurs(rule) ? '[built-in rules]' : rule));
  return [
    'built-in rules, in short. The first that matches is used, and --json gives each in full:',
    ...builtIn.map(builtInLine),
    '',
    `config: ${show({ ...config, module: { ...config.module, rules: rest } })}`,
  ];
}

export function printReport({ name, env, kind, fragments, options, warnings, config, file }: Report): string {
  const lineage = env.extends.length ? `, extends ${env.extends.toReversed().join(', ')}` : '';
  const states = Object.entries(fragments).map(
    ([key, { enabled, changed }]) =>
      `  ${key.padEnd(11)} ${enabled ? 'on' : 'off'}${changed ? ', changed by you' : ''}`,
  );
  const width = Math.max(...Object.keys(options).map(({ length }) => length));
  const origins = Object.entries(options).map(([key, places]) => `  ${key.padEnd(width)}  ${places.join('; ')}`);
  return [
    ...warnings.map((warning) => `warning: ${warning}`),
    ...(name ? [`name: ${name}`] : []),
    `env: ${env.name} (mode ${env.mode}${lineage}), chosen by ${env.reason}`,
    `kind: ${kind}`,
    '',
    ...(file
      ? fileLines(file)
      : ['fragments:', ...states, '', 'options, and who set them:', ...origins, '', ...configLines(config!)]),
    '',
  ].join('\n');
}
