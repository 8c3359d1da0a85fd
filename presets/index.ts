export { createReactApp } from './create-react-app/index';
export { analyze, development, production, staging, test } from './envs';
export { app, library, node, ssr } from './kinds';
export { laravelMix } from './laravel-mix/index';
export { fromMixFile } from './laravel-mix/mix-file';
export type { LaravelMixOptions } from './laravel-mix/options';
export { symfony } from './symfony/index';
export { wordpress } from './wordpress/index';
export type { WordPressOptions } from './wordpress/options';
