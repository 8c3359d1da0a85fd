// Moves `react-scripts test` to plain Jest.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { glob } from '../../shared/glob';
import { isOlder } from '../../shared/peers';
import { isFile } from '../../shared/util';
import type { Plan, Site } from '../plan';
import { findInvocations, replaceCommands } from '../read/scripts';

/** Jest 30 has dropped matchers such as `toBeCalled`, and its jsdom lets no test replace `window.location`. */
const JEST = { jest: '^29.7.0', 'jest-environment-jsdom': '^29.7.0' };

const TYPES_FILE = 'src/react-app-env.d.ts';
const OLD_TYPES = /\/\/\/ <reference types="react-scripts" \/>/;
const NEW_TYPES = `/// <reference types="webpack-prefab/client" />

declare module '*.svg' {
  export const ReactComponent: import('react').FC<import('react').SVGProps<SVGSVGElement> & { title?: string }>;
}`;

/** react-scripts also gives a TypeScript app the types of its imports. */
export function typesWithoutReactScripts({ root, declared }: Site): Pick<Plan, 'files'> {
  const text = isFile(join(root, TYPES_FILE)) ? readFileSync(join(root, TYPES_FILE), 'utf8') : '';
  const canRead = !isOlder(declared.typescript ?? '0', '4.4');
  return canRead && text.replace(OLD_TYPES, '').trim() === '' && text
    ? { files: { [TYPES_FILE]: `${NEW_TYPES}\n` } }
    : {};
}

/** `scripts` are those of package.json, as they stand once the build has moved. */
export function moveTests(
  site: Site,
  scripts: Record<string, string>,
): Pick<Plan, 'scripts' | 'packages' | 'settings'> {
  const { root, find } = site;
  const runs = findInvocations(scripts, 'react-scripts').filter(({ args }) => args.includes('test'));
  if (!runs.length) return { scripts: {}, packages: {} };
  const [setup] = glob(root, 'src/setupTests.{js,jsx,mjs,ts,tsx}');
  const fetches = find(/\bfetch\b/, /^src\//);
  const jest = {
    preset: 'webpack-prefab',
    roots: ['<rootDir>/src'],
    testEnvironment: 'jsdom',
    ...(fetches && { setupFiles: ['whatwg-fetch'] }),
    ...(setup && { setupFilesAfterEnv: [`<rootDir>/${setup}`] }),
    resetMocks: true,
    collectCoverageFrom: ['src/**/*.{js,jsx,ts,tsx}', '!src/**/*.d.ts'],
    // As the Jest of react-scripts wrote them.
    ...((glob(root, 'src/**/*.snap').length || find(/InlineSnapshot/, /^src\//)) && {
      snapshotFormat: { escapeString: true, printBasicPrototype: true },
    }),
  };
  return {
    scripts: replaceCommands(scripts, runs, (_, text) => text.replace(/^.*?react-scripts.*? test/, 'jest')),
    packages: { ...JEST, ...(fetches && { 'whatwg-fetch': '^3.6.2' }) },
    settings: { jest },
  };
}
