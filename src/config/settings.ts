import { resolve } from 'node:path';
import * as kinds from '../../presets/kinds';
import type { CommandLine } from '../kit/command-line';
import type { Kind } from '../kit/context';
import { realPath } from '../shared/util';
import { fallbackEntry } from './entries';
import { presets, resolveEnv, type Env } from './env';
import { Folding } from './fold';
import { Fragments } from './fragments';
import { activeParts, allParts, type Placed } from './layers';
import type { Options } from './options';

const PLAIN_OPTIONS = ['outDir', 'publicPath', 'devtool', 'filenames', 'library', 'bundlePackages'] as const;

/** All layers, folded into one. */
export interface Settings extends Pick<Options, 'entry' | (typeof PLAIN_OPTIONS)[number]> {
  env: Env;
  kind: Kind;
  root: string;
  commandLine: CommandLine;
  fragments: Fragments;
  /** The layers that set each option. */
  origins: Map<string, string[]>;
}

const envFiles = (chain: string[]): string[] =>
  ['', ...chain.map((name) => `.${name}`)].flatMap((name) => [`.env${name}`, `.env${name}.local`]);

export function resolveSettings(layers: Placed<Options>[], commandLine: CommandLine): Settings {
  const last = <Key extends keyof Options>(key: Key): Options[Key] =>
    layers.findLast(({ options }) => options[key])?.options[key];
  const env = resolveEnv(layers, commandLine);
  const kind = last('kind') ?? 'app';
  // webpack resolves modules to real paths, and names them relative to the root.
  const root = realPath(resolve(last('root') ?? '.'));
  const folding = new Folding();
  const fragments = new Fragments(layers.flatMap(allParts), folding);
  const settings: Settings = { env, kind, root, commandLine, fragments, origins: folding.origins };

  const ours: Placed[] = [
    { place: `the "${env.name}" env`, options: { define: { files: envFiles(env.chain) } } },
    ...env.chain.map((name) => ({ place: `the "${name}" env`, options: presets.get(name) ?? {} })),
    { place: `the "${kind}" kind`, options: kinds[kind] },
  ];
  const given = layers.flatMap((layer) => activeParts(layer, env.chain, commandLine.host));
  for (const layer of [...ours, ...given]) {
    const { options, place } = layer;
    if (options.entry)
      settings.entry = folding.foldEntry(settings.entry ?? fallbackEntry(root) ?? './src', options.entry, place);
    for (const key of PLAIN_OPTIONS)
      Object.assign(settings, { [key]: folding.fold(settings[key], options[key], key, place) });
    fragments.add(layer, !ours.includes(layer));
  }
  return settings;
}
