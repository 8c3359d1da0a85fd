import * as builtInEnvs from '../../presets/envs';
import type { CommandLine } from '../kit/command-line';
import { fail, nearest } from '../shared/schema';
import type { Mode } from '../shared/targets';
import { entriesFor, type Placed } from './layers';
import type { EnvOptions, Options } from './options';

export interface Env {
  name: string;
  /** Why this one was chosen. */
  reason: string;
  mode: Mode;
  /** The names along `extends`, base first. */
  chain: string[];
}

export const presets = new Map<string, EnvOptions>(Object.entries(builtInEnvs));

function choose(option: string | undefined, commandLine: CommandLine, known: string[]): [string, string] {
  const { NODE_ENV } = process.env;
  if (option !== undefined) return [option, 'the "env" option'];
  if (commandLine.preset !== undefined) return [commandLine.preset, `--env preset=${commandLine.preset}`];
  if (commandLine.mode === 'development' || commandLine.mode === 'production') {
    return [commandLine.mode, `--mode ${commandLine.mode}`];
  }
  if (NODE_ENV && known.includes(NODE_ENV)) return [NODE_ENV, `NODE_ENV=${NODE_ENV}`];
  if (commandLine.serve || commandLine.watch)
    return ['development', `${commandLine.bundler ?? 'webpack'} ${commandLine.serve ? 'serve' : 'watch'}`];
  return ['production', 'the default'];
}

export function resolveEnv(layers: Placed<Options>[], commandLine: CommandLine): Env {
  const known = [...new Set([...presets.keys(), ...layers.flatMap(({ options }) => Object.keys(options.envs ?? {}))])];
  const list = `The known envs are: ${known.join(', ')}.`;
  const setting = <Key extends 'extends' | 'mode'>(name: string, key: Key): EnvOptions[Key] | undefined =>
    [
      presets.get(name),
      ...layers.flatMap((layer) => entriesFor(layer, 'envs', name)).map(({ options }) => options),
    ].findLast((entry) => entry?.[key])?.[key];

  function chainOf(name: string, source: string, children: string[] = []): string[] {
    if (!known.includes(name)) {
      const guess = nearest(name, known);
      fail(`unknown env "${name}", from ${source}. ${guess ? `Did you mean "${guess}"? ` : ''}${list}`);
    }
    if (children.includes(name)) fail(`"extends" goes in a cycle: ${[...children, name].join(' -> ')}. ${list}`);
    const parent = setting(name, 'extends') ?? (presets.has(name) ? undefined : 'production');
    return [...(parent ? chainOf(parent, `"envs.${name}.extends"`, [...children, name]) : []), name];
  }

  // A broken preset is reported today, not on the day that someone deploys with it.
  for (const name of known) chainOf(name, '"envs"');
  const [name, reason] = choose(layers.findLast(({ options }) => options.env)?.options.env, commandLine, known);
  const chain = chainOf(name, reason);
  const mode = chain.map((link) => setting(link, 'mode')).findLast(Boolean)!;
  if (commandLine.mode && commandLine.mode !== mode)
    fail(modeConflict(`--mode ${commandLine.mode}`, { name, reason, mode }));
  return { name, reason, mode, chain };
}

export const modeConflict = (source: string, { name, reason, mode }: Omit<Env, 'chain'>): string =>
  `${source} contradicts the "${name}" preset (chosen by ${reason}), whose mode is "${mode}". ` +
  'Leave the mode out, and choose a preset with --env preset=NAME or the "env" option.';
