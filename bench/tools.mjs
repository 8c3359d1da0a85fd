import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const bin = (name) => here(`node_modules/.bin/${name}`);
const config = (name) => ['--config', `configs/${name}`];
const webpack = (name) => ({
  build: [bin('webpack'), ...config(name)],
  serve: [bin('webpack'), 'serve', ...config(name)],
});

/** The arguments for Node, in the app's folder. A tool without `serve` is not measured in development, and a `slow` one only at the smaller size. `only` names the one app that a tool builds. */
export const tools = {
  prefab: { ...webpack('prefab.cjs'), cached: true },
  'prefab-rspack': {
    build: [bin('rspack'), 'build', ...config('prefab-rspack.cjs')],
    serve: [bin('rspack'), 'serve', ...config('prefab-rspack.cjs')],
    cached: true,
  },
  classic: { ...webpack('classic.cjs'), slow: true, only: 'components' },
  encore: { build: webpack('encore.cjs').build, slow: true, only: 'components' },
  floor: { build: webpack('floor.cjs').build, unstyled: true, only: 'components' },
  rspack: { build: [bin('rspack'), 'build', ...config('rspack.cjs')], only: 'packages' },
  rsbuild: {
    build: [bin('rsbuild'), 'build', ...config('rsbuild.mjs')],
    serve: [bin('rsbuild'), 'dev', ...config('rsbuild.mjs')],
  },
  vite: {
    build: [bin('vite'), 'build', ...config('vite.mjs')],
    serve: [bin('vite'), ...config('vite.mjs')],
    page: 'vite.html',
  },
};
