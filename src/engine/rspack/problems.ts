import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import type { RspackError } from '@rspack/core';
import type { Compilation, Compiler } from 'webpack';
import { sourceError } from '../../shared/errors';
import { isFile } from '../../shared/util';
import { STAGES } from '../stages';

const GUTTER = /^ *(?:[╰├]─▶ +)?(?:[×⚠] |│ ?(?: *[×⚠] )?)(?:\w*(?:Error|Warning): )?/gm;
const FRAME = /\n *╭─[^]*/;
const PLACE = /╭─\[(?:.*:)?(\d+):(\d+)\]|╭─+\n *(\d+) │/;
const SYNTAX = /(?:Syntax Error|JavaScript parse error|CSS parse (?:error|warning)|JSON parse error): (.*)/;

/** Rspack draws its problems, and has no class for most. This gives one as webpack would have raised it. */
function asWebpackError(raised: RspackError, root: string): Error {
  const drawn = stripVTControlCharacters(raised.message);
  const { module, loc } = raised;
  const file = module?.nameForCondition();
  const inner = (error: RspackError): RspackError => (error.error ? inner(error.error) : error);
  const syntax = SYNTAX.exec(drawn)?.[1];
  const ownText =
    !(module as { loaders?: { loader: string }[] } | null)?.loaders?.length || !drawn.includes('JavaScript parse');
  if (syntax && file && isFile(file) && /\.(?:[cm]?[jt]sx?|json|css)$/i.test(file) && ownText) {
    const [, line, column, only] = PLACE.exec(drawn) ?? [];
    const position = { line: Number(line ?? only) || undefined, column: column ? Number(column) + 1 : undefined };
    return sourceError(root, file, syntax, position, readFileSync(file, 'utf8'));
  }
  const message = stripVTControlCharacters(inner(raised).message)
    .replace(FRAME, '')
    .replace(GUTTER, '')
    .replace(/^JavaScript parse error: /, '');
  const name = message.startsWith("Module not found: Can't resolve") ? 'ModuleNotFoundError' : raised.name;
  return Object.assign(new Error(message), { name, module, loc });
}

/** A problem in a module that a loader executes comes twice: without a module, and as that loader's own. */
function withoutStrays(problems: (Error & { module?: unknown })[]): Error[] {
  const placed = problems.filter(({ module }) => module).map(({ message }) => message);
  return problems.filter(({ module, message }) => module || !placed.some((other) => other.includes(message.trim())));
}

export function rewriteProblems(
  compiler: Compiler,
  rewrite: (problems: Error[], compilation: Compilation) => Error[],
): void {
  const tap = { name: 'PrefabErrors', stage: STAGES.processProblems.explain };
  compiler.hooks.thisCompilation.tap(tap.name, (compilation) => {
    const explain = (problems: Error[]): Error[] =>
      rewrite(withoutStrays(problems.map((problem) => asWebpackError(problem, compiler.context))), compilation);
    compilation.hooks.processWarnings.tap(tap, explain);
    compilation.hooks.afterSeal.tap(tap, () => {
      if (compilation.errors.length) compilation.errors = explain([...compilation.errors]);
    });
  });
  // Rspack counts the problems of a build once more for each of its children, whose own have been taken over by now.
  compiler.hooks.done.tap({ name: tap.name, stage: STAGES.done.endProgress }, ({ compilation }) => {
    if (compilation.errors.length || compilation.warnings.length) compilation.children.length = 0;
  });
}
