import type { Compiler, LoaderContext } from 'webpack';
import { literal } from '../../shared/serialize';
import { compilerOf } from '../loader';
import type { Definitions } from '../types';

export const liveDefinitions = new WeakMap<Compiler, Definitions>();

const toCode = (value: string | Definitions): string =>
  typeof value === 'string'
    ? value
    : `{${Object.entries(value)
        .map(([name, item]) => `${literal(name)}: ${toCode(item)}`)
        .join(', ')}}`;

/** Gives a module that exports each definition, as it is for this build. */
export default function definitionsLoader(this: LoaderContext<unknown>): string {
  this.cacheable(false);
  return `module.exports = ${toCode(liveDefinitions.get(compilerOf(this))!)};`;
}
