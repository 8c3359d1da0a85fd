import type { Compiler } from 'webpack';
import type { Engine } from '../../engine/types';
import { explain } from './explain';

const REPEATED_BY_PAGES = /Html Webpack Plugin|Child compilation failed/;

/** A stylesheet that failed to build also fails to execute, which is reported as a second error, or as one without a cause. */
const ECHO = /Execution of module code from module graph|^[^\n]*\.\w+:\s*$/;

function withoutEchoes(messages: string[]): string[] {
  const causes = messages.filter((message) => !ECHO.test(message));
  return causes.length ? causes : messages;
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
      const messages = withoutEchoes(problems.map((problem) => explain(problem, compilation, this.engine)));
      return [...new Set(messages)].map((message) =>
        Object.assign(new compiler.webpack.WebpackError(message), { hideStack: true, stack: '' }),
      );
    });
  }
}
