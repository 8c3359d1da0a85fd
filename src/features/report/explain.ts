import { stripVTControlCharacters } from 'node:util';
import type { Compilation, NormalModule } from 'webpack';
import type { Engine } from '../../engine/types';
import { nodeScheme, notFound, unexpandedMacro } from './not-found';
import { at, ownLine, type Problem } from './problem';
import { babel, missingExport, ours, parser, postcss } from './recognisers';

/** What webpack's error classes carry between them. */
interface Raised extends Error {
  error?: Raised;
  module?: NormalModule | null;
  loc?: { start?: { line: number } };
}

const NOISE = {
  loaderName: /^Module (?:build failed|Error|Warning)(?: \(from [^\n]*\))?:\s*/gm,
  stackFrame: /\n[ \t]+at [^\n]*(?::\d+:\d+\)?|\((?:<anonymous>|index \d+)\))(?=\n|$)/g,
  innerError: /\n\s*(?:-- inner error --|Generated code for )[^]*/,
  stackAsList: /\n\s*\n\s*- \S+:\d+ [^]*/,
  errorName: /^\s*(?:(?:Html Webpack Plugin|Template execution failed|\w*Error):\s+)+/,
};

const withoutNoise = (message: string): string =>
  Object.values(NOISE)
    .reduce((text, pattern) => text.replace(pattern, ''), stripVTControlCharacters(message))
    .trim();

const RECOGNISERS = [unexpandedMacro, notFound, nodeScheme, postcss, ours, parser, babel, missingExport];

/** Rewords one of the bundler's errors or warnings: the user's file and line, the cause, a code frame and no stack. */
export function explain(raised: Raised, compilation: Compilation, engine: Engine): string {
  const chain = [raised];
  for (let inner = raised.error; inner instanceof Error; inner = inner.error) chain.push(inner);
  const module = chain.findLast((link) => link.module)?.module ?? undefined;
  const problem: Problem = {
    names: chain.map((link) => link.name),
    message: withoutNoise(raised.message),
    module,
    file: module?.nameForCondition() ?? undefined,
    line: chain.find((link) => link.loc?.start)?.loc?.start?.line,
    compilation,
    root: compilation.compiler.context,
    engine,
  };
  for (const recognise of RECOGNISERS) {
    const message = recognise(problem);
    if (message) return message;
  }
  return at(problem, problem.file!, problem.message, ownLine(problem));
}
