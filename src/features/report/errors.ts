import type { Compiler, WebpackError } from 'webpack';
import { explain } from './explain';

/** A stylesheet that failed to build also fails to execute, which webpack reports as a second error. */
function withoutEchoes(problems: Error[]): Error[] {
  const causes = problems.filter(({ message }) => !message.includes('Execution of module code from module graph'));
  return causes.length ? causes : problems;
}

/** Shows each error and warning once, in the words of `explain`: in the terminal, in `--json` and in the overlay. */
export class ErrorsPlugin {
  apply(compiler: Compiler): void {
    compiler.hooks.thisCompilation.tap('PrefabErrors', (compilation) => {
      const reword = (problem: Error): string => explain(problem, compiler.context, compilation.moduleGraph);
      const rewrite = (problems: Error[]): Error[] =>
        [...new Set(withoutEchoes(problems).map(reword))].map((message) => {
          const error: WebpackError = new compiler.webpack.WebpackError(message);
          error.hideStack = true;
          error.stack = '';
          return error;
        });
      // A template's errors are in a child compilation, and html-webpack-plugin repeats them with their stacks.
      compilation.hooks.afterSeal.tap('PrefabErrors', () => {
        compilation.warnings.push(...compilation.children.flatMap((child) => child.warnings.splice(0)));
        const inherited = compilation.children.flatMap((child) => child.errors.splice(0));
        if (!inherited.length) return;
        const own = compilation.errors.filter(
          (error) => !/Html Webpack Plugin|Child compilation failed/.test(error.message),
        );
        compilation.errors.splice(0, Infinity, ...own, ...inherited);
      });
      // After `ignoreWarnings`, which matches on what webpack made.
      compilation.hooks.processErrors.tap({ name: 'PrefabErrors', stage: 100 }, rewrite);
      compilation.hooks.processWarnings.tap({ name: 'PrefabErrors', stage: 100 }, rewrite);
    });
  }
}
