export { createReactApp } from './create-react-app';
export { analyze, development, production, staging, test } from './envs';
export { app, library, ssr } from './kinds';
export { symfony } from './symfony';
export { laravelMix, type LaravelMixOptions } from './laravel-mix';
export { wordpress, type WordPressOptions } from './wordpress';
