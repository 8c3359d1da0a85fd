import type { Compiler } from 'webpack';
import type { Engine } from '../../engine/types';
import { explain } from './explain';

const REPEATED_BY_PAGES = /Html Webpack Plugin|Child compilation failed/;

/** A stylesheet that failed to build also fails to execute, which webpack reports as a second error. */
function withoutEchoes(problems: Error[]): Error[] {
  const causes = problems.filter(({ message }) => !message.includes('Execution of module code from module graph'));
  return causes.length ? causes : problems;
}

/** Shows each error and warning once, in the words of `explain`: in the terminal, in `--json` and in the overlay. */
export class ErrorsPlugin {
  constructor(private readonly engine: Engine) {}

  apply(compiler: Compiler): void {
    // A template's errors are in a child compilation, and html-webpack-plugin repeats them with their stacks.
    compiler.hooks.thisCompilation.tap('PrefabErrors', (compilation) => {
      compilation.hooks.afterSeal.tap('PrefabErrors', () => {
        const take = (list: 'errors' | 'warnings'): Error[] =>
          compilation.children.flatMap((child) => {
            const taken = [...child[list]];
            child[list] = [];
            return taken;
          });
        compilation.warnings.push(...take('warnings'));
        const inherited = take('errors');
        if (!inherited.length) return;
        compilation.errors = [
          ...compilation.errors.filter((error) => !REPEATED_BY_PAGES.test(error.message)),
          ...inherited,
        ];
      });
    });
    this.engine.rewriteProblems(compiler, (problems, compilation) => {
      const messages = withoutEchoes(problems).map((problem) => explain(problem, compilation, this.engine));
      return [...new Set(messages)].map((message) =>
        Object.assign(new compiler.webpack.WebpackError(message), { hideStack: true, stack: '' }),
      );
    });
  }
}
