import { assets } from '../features/assets/fragment';
import { gltf } from '../features/assets/gltf.fragment';
import { images } from '../features/assets/images.fragment';
import { integrity } from '../features/backend/integrity.fragment';
import { manifest } from '../features/backend/manifest.fragment';
import { cache } from '../features/cache/fragment';
import { hashing } from '../features/chunks/hashing.fragment';
import { splitting } from '../features/chunks/splitting.fragment';
import { clean } from '../features/clean/fragment';
import { copy } from '../features/copy/fragment';
import { data } from '../features/data/fragment';
import { markdown } from '../features/data/markdown.fragment';
import { define } from '../features/define/fragment';
import { devServer } from '../features/dev-server/fragment';
import { minify } from '../features/minify/fragment';
import { html } from '../features/pages/fragment';
import { retry } from '../features/chunks/retry.fragment';
import { licenses } from '../features/report/licenses.fragment';
import { analyze } from '../features/report/analyze.fragment';
import { budgets } from '../features/report/budgets.fragment';
import { report } from '../features/report/fragment';
import { scripts } from '../features/scripts/fragment';
import { react } from '../features/scripts/react.fragment';
import { vue } from '../features/scripts/vue.fragment';
import { css } from '../features/styles/fragment';
import { purge } from '../features/styles/purge.fragment';
import { typeCheck } from '../features/type-check/fragment';
import { definitionOf } from '../kit/fragment';

/**
 * In the order of their rules, of which the first match wins: fragments that give a query or `new URL()` a meaning of
 * their own come before `assets`, which answers those for any file. `cache` is last, to see what the others did.
 */
export const builtIns = new Map(
  [
    react,
    css,
    gltf,
    images,
    assets,
    data,
    markdown,
    scripts,
    vue,
    define,
    html,
    copy,
    hashing,
    splitting,
    minify,
    purge,
    integrity,
    manifest,
    budgets,
    analyze,
    licenses,
    retry,
    typeCheck,
    clean,
    devServer,
    report,
    cache,
  ]
    .map(definitionOf)
    .map((definition) => [definition.name, definition]),
);

/** Off until a layer asks for them. */
export const OPT_IN = [
  'images',
  'purge',
  'integrity',
  'manifest',
  'budgets',
  'analyze',
  'licenses',
  'retry',
  'typeCheck',
];

/** On when package.json depends on a package of their name. */
export const DETECTED = ['react', 'vue'];
