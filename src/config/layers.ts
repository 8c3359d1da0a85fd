// Turns the arguments of createConfig into a flat list.

import type { Host } from '../kit/context';
import type { EnvOptions, Layer, Nested, Options } from './options';

/** One object of options, and where it stands: `layer 2`, or `layer 1.3, envs.qa`. */
export interface Placed<Given = EnvOptions> {
  place: string;
  options: Given;
}

function flatten<Given extends object>(layer: Nested<Given>, place: string): Placed<Given>[] {
  if (!Array.isArray(layer)) return layer ? [{ place, options: layer as Given }] : [];
  return (layer as Nested<Given>[]).flatMap((inner, index) => flatten(inner, `${place}.${index + 1}`));
}

export const flattenLayers = (layers: Layer[]): Placed<Options>[] =>
  layers.flatMap((layer, index) => flatten(layer, `layer ${index + 1}`));

/** What one layer has for an env or a host. */
export function entriesFor({ place, options }: Placed<Options>, key: 'envs' | 'hosts', name: string): Placed[] {
  const entries: Record<string, Nested<EnvOptions>> = options[key] ?? {};
  return Object.hasOwn(entries, name) ? flatten(entries[name], `${place}, ${key}.${name}`) : [];
}

/** A layer, then what it has for each env of the chain, then what it has for the host. */
export const activeParts = (layer: Placed<Options>, envs: string[], host: Host | undefined): Placed[] => [
  layer,
  ...envs.flatMap((name) => entriesFor(layer, 'envs', name)),
  ...(host ? entriesFor(layer, 'hosts', host) : []),
];

/** The same, for every env and host that it names. */
export const allParts = (layer: Placed<Options>): Placed[] => [
  layer,
  ...(['envs', 'hosts'] as const).flatMap((key) =>
    Object.keys(layer.options[key] ?? {}).flatMap((name) => entriesFor(layer, key, name)),
  ),
];
