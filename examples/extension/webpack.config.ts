import { createConfig } from 'webpack-prefab';

export default createConfig({
  entry: { background: './src/background.ts', content: './src/content.ts', popup: './src/popup.ts' },
  html: { pages: { 'popup.html': { title: 'Word count', entries: ['popup'] } } },
  // manifest.json names each file, and lists one per entry.
  hashing: false,
  splitting: false,
});
