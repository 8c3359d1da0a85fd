// An old config's entries and output, and the settings that the preset makes by itself.

import { resolve } from 'node:path';
import { isPlainObject } from '../../shared/schema';
import { relativePath, toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Cuts } from './cuts';
import type { Draft } from './draft';
import { print, type Tree } from '../write/print';

const HOT_CLIENT = /^(?:webpack-dev-server\/client|webpack\/hot\/)/;
const USUAL_ENTRY = /^'\.\/src(?:\/|\/index(?:\.[jt]sx?)?)?'$/;
const OWN_EXTENSIONS = ['.tsx', '.ts', '.js', '.jsx', '.mjs', '.mts', '.cjs', '.json', '.wasm', '.vue'];

/** By the key that holds them. */
const REPLACED: Record<string, RegExp> = {
  '': /^(?:stats|performance|cache|infrastructureLogging|bail)$/,
  output: /^(?:pathinfo|hashFunction)$/,
  resolve: /^cacheWithContext$/,
  optimization:
    /^(?:(?:module|chunk)Ids|named(?:Modules|Chunks)|remove(?:AvailableModules|EmptyChunks)|(?:noE|e)mitOnErrors)$/,
};

export const entryNames = ({ entry }: Tree): string[] => (isPlainObject(entry) ? Object.keys(entry) : ['main']);

/** The `entry` option. Nothing where it is the default. */
function entryOption(carrier: Carrier, config: Tree): unknown {
  const { root } = carrier.site;
  const fromRoot = (value: unknown): unknown => {
    if (typeof value === 'string') {
      const way = relativePath(root, resolve(root, value));
      return /^\.\.?(?:\/|$)/.test(value) ? way.replace(/^(?!\.\.\/)/, './') : value;
    }
    if (Array.isArray(value)) {
      const kept = value.filter((each) => each && !HOT_CLIENT.test(String(each))).map(fromRoot);
      return kept.length === 1 ? kept[0] : kept;
    }
    return isPlainObject(value)
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fromRoot(item)]))
      : value;
  };
  const entry = fromRoot(carrier.member(config, 'entry', 'entry', (way) => `./${way}`));
  return USUAL_ENTRY.test(print(entry)) ? undefined : entry;
}

/** Makes options of the settings that spell out their values, and takes out those that the preset makes anyway. */
export function moveSettings(carrier: Carrier, cuts: Cuts, draft: Draft, config: Tree): void {
  const { account } = carrier;
  const [output, resolving] = [config.output ?? {}, config.resolve ?? {}] as [Tree, Tree];
  const move = (owner: Tree, key: string, options: () => Tree): void => {
    if (carrier.isFixed(owner, key) && cuts.canTake(owner, key, true) && cuts.take(owner, key)) draft.set(options());
  };
  if (config.context === carrier.site.root) cuts.take(config, 'context');
  if ((config.context ?? carrier.site.root) === carrier.site.root)
    move(config, 'entry', () => ({ entry: entryOption(carrier, config) }));
  move(output, 'path', () => ({ outDir: [carrier.path(output, 'path')].find((path) => path !== 'dist') }));
  // The option ends a path with a slash, and takes a relative one for "work it out".
  if (/^(?:auto|(?:\/|https?:).*(?<=\/))$/.test(String(output.publicPath)))
    move(output, 'publicPath', () => ({ publicPath: output.publicPath === 'auto' ? undefined : output.publicPath }));
  if (/^(?:web|browserslist)$/.test(String(config.target))) cuts.take(config, 'target');
  if (output.clean === true && cuts.take(output, 'clean')) account.replaced.add('output.clean');

  const extensions = toArray(resolving.extensions as string[]).filter((each) => !/^(?:\.?\*|\.\.\.|)$/.test(each));
  const inOurOrder = OWN_EXTENSIONS.filter((each) => extensions.includes(each)).join() === extensions.join();
  if (inOurOrder) move(resolving, 'extensions', () => ({}));

  for (const [name, keys] of Object.entries(REPLACED)) {
    const owner = (name ? config[name] : config) ?? {};
    for (const key of Object.keys(owner).filter((each) => keys.test(each)))
      if (cuts.take(owner, key)) account.replaced.add(name ? `${name}.${key}` : key);
  }
}
