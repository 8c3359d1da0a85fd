import { resolve } from 'node:path';
import * as kinds from '../../presets/kinds';
import type { CommandLine } from '../kit/command-line';
import type { Fragment, Kind } from '../kit/project';
import { overlay } from '../shared/overlay';
import { fail, nearest } from '../shared/schema';
import { envEntry, presets, resolveEnv, type Env } from './env';
import type { EnvOptions, Options } from './options';
import { builtIns } from './registry';
import { validateLayer } from './validate';

type Core = Pick<Options, 'entry' | 'outDir' | 'publicPath' | 'devtool' | 'filenames' | 'library'>;

/** All layers, folded into one. */
export interface Settings extends Core {
  env: Env;
  kind: Kind;
  root: string;
  commandLine: CommandLine;
  /** Fragments that a layer has switched on or off. */
  switches: Map<string, boolean>;
  /** Fragments that were given options, and those of them that the user gave. */
  configured: Set<string>;
  configuredByUser: Set<string>;
  overrides: Map<string, Exclude<Fragment, false>>;
  /** The built-in fragments and the user's, in the order in which they run. */
  names(): string[];
  /** A fragment's options, over its defaults. */
  fragmentOptions<T extends object = object>(name: string): T;
}

function applyOverride(
  { switches, overrides }: Settings,
  name: string,
  fragment: Fragment,
  dropped: Set<string>,
): void {
  if (fragment !== false) {
    overrides.set(name, overlay(overrides.get(name), fragment));
    if (dropped.delete(name)) switches.delete(name);
    return;
  }
  const known = [...builtIns.keys(), ...overrides.keys(), ...dropped];
  if (!known.includes(name)) {
    const guess = nearest(name, known);
    const hint = guess ? `Did you mean "fragments.${guess}"?` : `The fragments are: ${known.join(', ')}.`;
    fail(`"fragments.${name}" is false, but there is no such fragment. ${hint}`);
  }
  overrides.delete(name);
  if (switches.get(name) !== false) dropped.add(name);
  switches.set(name, false);
}

export function resolveOptions(given: (Options | undefined)[], commandLine: CommandLine): Settings {
  given.forEach(validateLayer);
  const layers = given.filter((layer) => layer !== undefined);
  const env = resolveEnv(layers, commandLine);
  const kind = layers.findLast((layer) => layer.kind)?.kind ?? 'app';
  const builtIn = [...env.chain.map((name) => presets.get(name)), kinds[kind]];
  const own = layers.flatMap((layer) => [layer, ...env.chain.map((name) => envEntry(layer, name))]);

  const options = new Map<string, object>();
  const dropped = new Set<string>();
  const settings: Settings = {
    env,
    kind,
    root: resolve(layers.findLast((layer) => layer.root)?.root ?? '.'),
    commandLine,
    switches: new Map(),
    configured: new Set(),
    configuredByUser: new Set(),
    overrides: new Map(),
    names: () => [...new Set([...builtIns.keys(), ...settings.overrides.keys()])],
    fragmentOptions: <T>(name: string) => overlay(builtIns.get(name)?.defaults, options.get(name) ?? {}) as T,
  };

  [...builtIn, ...own].forEach((layer: EnvOptions = {}, index) => {
    settings.entry = overlay(undefined, layer.entry) ?? settings.entry;
    for (const key of ['outDir', 'publicPath', 'devtool', 'filenames', 'library'] as const) {
      Object.assign(settings, { [key]: overlay(settings[key], layer[key]) });
    }
    for (const [name, value] of Object.entries(layer) as [string, boolean | object | undefined][]) {
      if (!builtIns.has(name) || value === undefined) continue;
      if (typeof value === 'boolean') {
        settings.switches.set(name, value);
        dropped.delete(name);
      } else {
        options.set(name, overlay(options.get(name), value));
        settings.configured.add(name);
        if (index >= builtIn.length) settings.configuredByUser.add(name);
      }
    }
    for (const [name, fragment] of Object.entries(layer.fragments ?? {})) {
      if (fragment !== undefined) applyOverride(settings, name, fragment, dropped);
    }
  });
  return settings;
}
