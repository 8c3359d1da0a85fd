import { createConfig } from 'webpack-prefab';

// The service worker reads manifest.json to learn which files to keep.
export default createConfig({ manifest: true, assets: { inlineLimit: 0 } });
