import { join, sep } from 'node:path';
import type { Compiler, LoaderContext } from 'webpack';
import { compilerOf } from '../../engine/loader';
import type { ClassNaming, Styles } from '../../engine/types';
import type { Layout } from '../../kit/project';
import { STYLESHEET } from '../../shared/file-types';
import { memo } from '../../shared/util';

/**
 * Most of a small stylesheet's size after gzip is its hash. So in production, one under `src/` gets a short hash, unless
 * another there has the same. What lies elsewhere, and a library's, cannot be checked against all that it will meet.
 */
const [SHORT, LONG] = [4, 6];

export class ClassNames {
  readonly #clashing = new Map<string, string[]>();
  readonly #folder: string;

  constructor(
    private readonly naming: ClassNaming,
    private readonly layout: Layout,
    private readonly settings: { mode: string; salt: string; shortens: boolean },
  ) {
    this.#folder = join(layout.root, 'src') + sep;
  }

  /** The stylesheets under `src/` that would share a short hash. */
  clashing(compiler: Compiler): string[] {
    // Compilers that agree on one hash agree on all.
    return memo(this.#clashing, this.naming.hashOf(compiler, '', this.#folder), () => {
      const byHash = new Map<string, string[]>();
      for (const { parentPath, name } of this.settings.shortens ? this.layout.sourceTree() : []) {
        const file = STYLESHEET.test(name) ? join(parentPath, name) : '';
        if (!file.startsWith(this.#folder)) continue;
        memo(byHash, this.naming.hashOf(compiler, this.settings.salt, file).slice(0, SHORT), () => []).push(file);
      }
      return [...byHash.values()].flatMap((same) => (same.length > 1 ? same : [])).sort();
    });
  }

  hashLengths = (compiler: Compiler): ReturnType<Styles['hashLengths']> => [
    ...(this.settings.shortens ? [{ include: this.#folder, exclude: this.clashing(compiler), length: SHORT }] : []),
    { length: LONG },
  ];

  /** For css-loader. */
  getLocalIdent = (loader: LoaderContext<unknown>, _pattern: string, local: string): string => {
    const { mode, salt, shortens } = this.settings;
    const [compiler, file] = [compilerOf(loader), loader.resourcePath];
    const short =
      shortens && file.startsWith(this.#folder) && STYLESHEET.test(file) && !this.clashing(compiler).includes(file);
    const hash = this.naming.hashOf(compiler, salt, file, /[?&]index=(\d+)/.exec(loader.resourceQuery)?.[1]);
    return this.naming.nameOf({ loader, mode, local, hash: hash.slice(0, short ? SHORT : LONG) });
  };
}
