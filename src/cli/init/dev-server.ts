import { resolve } from 'node:path';
import { devServer } from '../../features/dev-server/fragment';
import { isPlainObject } from '../../shared/schema';
import { toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Tree } from './print';

const DEFAULTS: Tree = {
  host: 'localhost',
  port: 8080,
  hot: true,
  historyApiFallback: true,
  liveReload: true,
  open: false,
};
/** These only changed how the server talks, or have had no effect since version 4. */
const DROPPED = [
  'compress',
  'inline',
  'stats',
  'quiet',
  'noInfo',
  'overlay',
  'progress',
  'clientLogLevel',
  'watchContentBase',
];

/** The `devServer` option. `served` are the folders whose files the preset offers anyway. */
export function moveDevServer(carrier: Carrier, old: Tree, served: string[]): Tree {
  const moved: Tree = {};
  const isServed = (folder: unknown): boolean => {
    const plain = isPlainObject(folder) && !folder.publicPath ? folder.directory : folder;
    return typeof plain === 'string' && served.includes(resolve(carrier.site.root, plain));
  };
  for (const [key, value] of Object.entries(old)) {
    const usual = value === DEFAULTS[key] || (key === 'client' && isPlainObject(value) && !value.webSocketURL);
    if (DROPPED.includes(key) || (usual && !carrier.varying(old, key))) continue;
    if (key === 'static' || key === 'contentBase') {
      if (!toArray(value).every(isServed)) moved.static = carrier.path(old, key);
    } else if (key === 'https' && typeof value === 'boolean') moved.server = value ? 'https' : undefined;
    else if (key === 'disableHostCheck') moved.allowedHosts = value ? 'all' : undefined;
    else if (key === 'hotOnly') moved.hot = value ? 'only' : undefined;
    else if (key === 'writeToDisk' || key === 'publicPath')
      moved.devMiddleware = { ...(moved.devMiddleware as object), [key]: carrier.member(old, key) };
    else if (key in devServer.shape!) moved[key] = carrier.member(old, key, `devServer.${key}`);
    else carrier.account.left.add(`devServer.${key}, which webpack-dev-server 5 does not have.`);
  }
  if (Object.keys(moved).length) carrier.account.carried.add('the dev server');
  return moved;
}
