import type { Compiler, WebpackError } from 'webpack';
import { STAGES } from '../../engine/stages';
import { plainError } from '../../shared/errors';
import { memo } from '../../shared/util';

const TALLY = /Sass gave this "([\w-]+)" deprecation (\d+) times?\..*/;

const tally = (kind: string, count: number): string =>
  `Sass gave this "${kind}" deprecation ${count} time${count > 1 ? 's' : ''}. To hide it, add '${kind}' to "css.sass.silenceDeprecations".`;

/** Collects the deprecations of one stylesheet, to warn once for each kind. */
export class Deprecations {
  private readonly kinds = new Map<string, { first: Error; count: number }>();

  add(kind: string, describe: () => Error): void {
    memo(this.kinds, kind, () => ({ first: describe(), count: 0 })).count++;
  }

  warnings(): Error[] {
    return [...this.kinds].map(([kind, { first, count }]) => plainError(`${first.message}\n${tally(kind, count)}`));
  }
}

/** Joins the warnings of all stylesheets, some of which come from the cache, into one for each kind. */
export function groupDeprecations(compiler: Compiler): void {
  compiler.hooks.thisCompilation.tap('PrefabDeprecations', (compilation) => {
    compilation.hooks.processWarnings.tap(
      { name: 'PrefabDeprecations', stage: STAGES.processProblems.groupDeprecations },
      (all) => {
        const kinds = new Map<string, { first: Error; count: number }>();
        const others = all.filter((warning) => {
          const [, kind, count] = TALLY.exec(warning.message) ?? [];
          if (kind) memo(kinds, kind, () => ({ first: warning, count: 0 })).count += Number(count);
          return !kind;
        });
        const grouped = [...kinds].map(([kind, { first, count }]) => {
          const error = new compiler.webpack.WebpackError(first.message.replace(TALLY, tally(kind, count)));
          return Object.assign(error, { module: (first as WebpackError).module, hideStack: true, stack: '' });
        });
        return [...others, ...grouped];
      },
    );
  });
}
