import { resolve } from 'node:path';
import { defineFragment, type Options } from 'webpack-prefab';
import { StimulusBridgePlugin } from './stimulus';

const stimulus = defineFragment<{ controllers: string }>({
  name: 'stimulus',
  defaults: { controllers: 'assets/controllers.json' },
  config: ({ controllers }, { root }) => ({ plugins: [new StimulusBridgePlugin(resolve(root, controllers))] }),
});

/** `import names from './card.css?module'` */
const moduleQuery = defineFragment({
  name: 'moduleQuery',
  config: (_, { fileTypes, styleLoaders }) => ({
    module: {
      rules: [
        {
          test: fileTypes.stylesheet,
          resourceQuery: /^\?module\b/,
          type: 'javascript/auto',
          use: styleLoaders({ modules: true }),
        },
      ],
    },
  }),
});

/** The conventions of Symfony's Encore, as a layer of options. `controllers` is the Stimulus bridge's file. */
export function symfony({ controllers }: { controllers?: string } = {}): Options {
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
    fragments: { ...stimulus({ controllers }).fragments, ...moduleQuery().fragments },
  };
}
