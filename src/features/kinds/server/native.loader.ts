import type { LoaderContext } from 'webpack';
import { requestFor } from '../../../kit/loader';
import { literal } from '../../../shared/serialize';

/** Emits a `.node` file beside the program, and loads it from there. */
export function pitch(this: LoaderContext<unknown>): string {
  const url = `new URL(${literal(requestFor(this, this.resourcePath))}, import.meta.url)`;
  return `var addon = { exports: {} };
process.dlopen(addon, require("url").fileURLToPath(${url}));
module.exports = addon.exports;`;
}
