import type { Root } from 'postcss';

/** One thing that esbuild does not do. Most stylesheets need none, and are then not parsed for it. */
export interface Step {
  /** A cheap test, which may say yes too often. */
  wanted(css: string, targets: readonly string[]): boolean;
  run(root: Root, targets: readonly string[]): void | Promise<void>;
}
