import { resolve } from 'node:path';
import type { RuleSetRule, RuleSetUseItem } from 'webpack';
import type { Options } from '../src/config/options';
import { StimulusBridgePlugin } from '../src/features/symfony/stimulus';
import { ownedBy } from '../src/kit/rules';
import { BUILT_IN_STYLESHEET } from '../src/shared/file-types';

/** `import names from './card.css?module'` */
const moduleQueryRule = (use: RuleSetUseItem[]): RuleSetRule =>
  ownedBy(
    { fragment: 'moduleQuery', builtIn: true, first: true },
    { test: BUILT_IN_STYLESHEET, resourceQuery: /^\?module\b/, type: 'javascript/auto', sideEffects: true, use },
  );

/** The conventions of Symfony's Encore, as a layer of options. `controllers` is the Stimulus bridge's file. */
export function symfony({ controllers = 'assets/controllers.json' }: { controllers?: string } = {}): Options {
  return {
    entry: { app: './assets/app' },
    outDir: 'public/build',
    publicPath: '/build/',
    html: false,
    manifest: { keyPrefix: 'build/' },
    // A template may ask the manifest for any image.
    assets: { inlineLimit: 0 },
    css: { roots: ['.'] },
    copy: { publicDir: false },
    fragments: {
      stimulus: ({ root }) => ({ plugins: [new StimulusBridgePlugin(resolve(root, controllers))] }),
      moduleQuery: ({ styleLoaders }) => ({ module: { rules: [moduleQueryRule(styleLoaders({ modules: true }))] } }),
    },
  };
}
