import type { Compiler } from 'webpack';

/** Adds to `resolve.extensions` late, so that those the user merges in come first. */
export class ExtensionsPlugin {
  constructor(private readonly extensions: string[]) {}

  apply({ options }: Compiler): void {
    const own = options.resolve.extensions ?? [];
    options.resolve.extensions = [
      ...new Set([...own.flatMap((name) => (name === '...' ? this.extensions : name)), ...this.extensions]),
    ];
  }
}
