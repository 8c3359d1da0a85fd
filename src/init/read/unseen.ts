import { readFileSync } from 'node:fs';
import { isFile } from '../../shared/util';
import type { Evaluator } from './evaluate';
import type { Invocation } from './scripts';
import { localImports, type Source } from '../source/parse';

const SET_BY_TOOLS = /^(?:NODE_ENV|WEBPACK_\w+|BABEL_ENV|npm_\w+|toJSON|then)$/;

function withImports(path: string, text: string, seen = new Set<string>()): string {
  const files = localImports(path, text).filter((file) => isFile(file) && !seen.has(file) && seen.add(file));
  return [text, ...files.map((file) => withImports(file, readFileSync(file, 'utf8'), seen))].join('\n');
}

/** Names the variables that the old config read, that no script sets, and that the new config no longer reads. */
export function unseenVariables({ variables }: Evaluator, { path, text }: Source, runs: Invocation[]): string[] {
  const read = withImports(path, text);
  const isAccountedFor = (name: string): boolean =>
    SET_BY_TOOLS.test(name) || read.includes(name) || runs.some((run) => name in run.variables);
  const unseen = [...variables].filter((name) => !isAccountedFor(name));
  return unseen.length ? [`Whatever depended on ${unseen.join(', ')} in the environment, which no script sets.`] : [];
}
