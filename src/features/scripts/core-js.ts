import { dirname } from 'node:path';
import type { Project } from '../../kit/project';
import { assertPeers, findPeer } from '../../shared/peers';

/** The project's copy of core-js. A library gets the flavour that leaves globals alone. */
export function findCoreJs({ root, kind }: Project): { version: string; folder: string } {
  const name = kind === 'library' ? 'core-js-pure' : 'core-js';
  assertPeers(root, '"scripts.polyfills"', [name]);
  const file = findPeer(root, `${name}/package.json`)!;
  return { version: (require(file) as { version: string }).version.split('.', 2).join('.'), folder: dirname(file) };
}
