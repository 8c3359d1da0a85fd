export { analyze, development, production, staging, test } from './envs';
export { app, library, ssr } from './kinds';
