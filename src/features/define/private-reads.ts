import { readFileSync } from 'node:fs';
import type { Compilation } from 'webpack';
import { lineAt, sourceError } from '../../shared/errors';
import { isFile, NODE_MODULES } from '../../shared/util';

const COMMENT = /\/\*[^]*?\*\/|(?<=^|\s)\/\/.*/gm;
const OBJECT = String.raw`process\.env|import\.meta\.env`;
const READ = new RegExp(
  String.raw`(${OBJECT})(?:\??\.(\w+)|(?:\?\.)?\[["'](\w+)["']\])|\{([^{}]*)\}\s*=\s*(${OBJECT})(?![.[\w])`,
  'g',
);

/** Each `object.NAME` that the code reads, by a member or by destructuring. */
const readsIn = (code: string): string[] =>
  [...code.replace(COMMENT, '').matchAll(READ)].flatMap(([, object, member, quoted, pattern, destructured]) =>
    object
      ? `${object}.${member ?? quoted}`
      : pattern!.split(',').map((part) => `${destructured}.${/\w+/.exec(part)?.[0]}`),
  );

/** Warns of the project's code that reads one of these, since it gets `undefined`. Never gives a value. */
export function findPrivateReads(compilation: Compilation, hidden: string[], prefixes: string[]): string[] {
  if (!hidden.length) return [];
  return [...compilation.modules].flatMap((module) => {
    const file = module.type.startsWith('javascript') && module.nameForCondition();
    const code = file && !NODE_MODULES.test(file) ? (module.originalSource()?.source().toString() ?? '') : '';
    if (!file || !code.includes('.env')) return [];
    return [...new Set(readsIn(code))]
      .filter((read) => hidden.includes(read))
      .map((read) => {
        const name = read.split('.').at(-1)!;
        const text = isFile(file) ? readFileSync(file, 'utf8') : '';
        const offset = text.includes(read) ? text.indexOf(read) : text.indexOf(name);
        const cause = `${read} is undefined here: .env sets ${name}, but only names that start with ${prefixes.join(' or ')} reach the bundle. If it is no secret, rename it to ${prefixes[0]}${name}.`;
        return sourceError(compilation.compiler.context, file, cause, offset < 0 ? {} : { line: lineAt(text, offset) })
          .message;
      });
  });
}
