import type { BuiltInFragment } from '../fragment';
import { analyze } from './analyze';
import { assets } from './assets';
import { budgets } from './budgets';
import { cache } from './cache';
import { clean } from './clean';
import { copy } from './copy';
import { css } from './css';
import { data } from './data';
import { define } from './define';
import { devServer } from './dev-server';
import { gltf } from './gltf';
import { hashing } from './hashing';
import { html } from './html';
import { images } from './images';
import { integrity } from './integrity';
import { manifest } from './manifest';
import { markdown } from './markdown';
import { minify } from './minify';
import { purge } from './purge';
import { react } from './react';
import { report } from './report';
import { scripts } from './scripts';
import { splitting } from './splitting';
import { vue } from './vue';

/**
 * In the order of their rules, of which the first match wins: fragments that give a query or `new URL()` a meaning of
 * their own come before `assets`, which answers those for any file. `cache` is last, to see what the others did.
 */
export const builtIns = new Map(
  Object.entries({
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
    clean,
    devServer,
    report,
    cache,
  }) as [string, BuiltInFragment][],
);
