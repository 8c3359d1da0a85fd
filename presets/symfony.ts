import { resolve } from 'node:path';
import type { Options } from '../src/config/options';
import { StimulusBridgePlugin } from '../src/features/symfony/stimulus';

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
    copy: { publicDir: false },
    fragments: { stimulus: ({ root }) => ({ plugins: [new StimulusBridgePlugin(resolve(root, controllers))] }) },
  };
}
