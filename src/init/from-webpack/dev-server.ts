import { resolve } from 'node:path';
import { DEV_SERVER_OPTIONS } from '../../features/dev-server/fragment';
import { isPlainObject } from '../../shared/schema';
import { toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Cuts } from './cuts';
import type { Draft } from './draft';
import { print, type Tree } from '../write/print';

const DEFAULTS: Tree = {
  host: 'localhost',
  port: 8080,
  hot: true,
  historyApiFallback: true,
  liveReload: true,
  open: false,
};
/** These only changed how the server talks, or have had no effect since version 4. */
const DROPPED =
  /^(?:inline|stats|quiet|noInfo|overlay|progress|clientLogLevel|watchContentBase|useLocalIp|watchOptions)$/;

/** Whether the preset does as much by itself. `served` are the folders whose files it offers anyway. */
function isUsual(carrier: Carrier, old: Tree, key: string, served: string[]): boolean {
  const isServed = (folder: unknown): boolean => {
    const plain = isPlainObject(folder) && !folder.publicPath ? folder.directory : folder;
    return typeof plain === 'string' && served.includes(resolve(carrier.site.root, plain));
  };
  if (key === 'static' || key === 'contentBase') return toArray(old[key]).every(isServed);
  return DROPPED.test(key) || key === 'compress' || (old[key] === DEFAULTS[key] && carrier.isFixed(old, key));
}

/** What a key of webpack-dev-server 3 or 4 has become. Nothing for one that is still there. */
function renamed(carrier: Carrier, old: Tree, key: string): Tree | undefined {
  const value = old[key];
  if (key === 'contentBase') return { static: carrier.path(old, key) };
  if (key === 'https')
    return value ? { server: value === true ? 'https' : { type: 'https', options: carrier.member(old, key) } } : {};
  if (key === 'disableHostCheck') return value ? { allowedHosts: 'all' } : {};
  if (key === 'hotOnly') return value ? { hot: 'only' } : {};
  if (key === 'writeToDisk' || key === 'publicPath')
    return {
      devMiddleware: { writeToDisk: carrier.member(old, 'writeToDisk'), publicPath: carrier.member(old, 'publicPath') },
    };
  if (key in DEV_SERVER_OPTIONS) return undefined;
  if (!DROPPED.test(key)) carrier.account.left.add(`devServer.${key}, which webpack-dev-server 5 does not have.`);
  return {};
}

/** Brings a config's own `devServer` up to date, where it stands. */
export function updateDevServer(carrier: Carrier, cuts: Cuts, draft: Draft, old: Tree, served: string[]): void {
  for (const key of Object.keys(old)) {
    const isSaid = key === 'publicPath' && 'writeToDisk' in old;
    const now = isSaid || (!cuts.cautious && isUsual(carrier, old, key, served)) ? {} : renamed(carrier, old, key);
    if (now)
      cuts.take(
        old,
        key,
        Object.entries(now)
          .map(([name, value]) => `${name}: ${print(value, Infinity)}`)
          .join(', '),
      );
    // The server now takes a list, and only the option still takes an object.
    else if (key === 'proxy' && isPlainObject(old.proxy) && cuts.take(old, key))
      draft.set({ devServer: { proxy: carrier.member(old, key) } });
  }
}
