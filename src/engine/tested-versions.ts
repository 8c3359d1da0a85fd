import type { Compiler } from 'webpack';
import { findPackage, isOlder } from '../shared/peers';

/** The configs of an array share their tools. */
const mentioned = new Set<string>();

/** Warns, once, of each tool whose major version is newer than the one that this package is tested with. */
export class TestedVersionsPlugin {
  readonly reportsOnly = true;

  constructor(private readonly newestMajors: Record<string, number>) {}

  apply(compiler: Compiler): void {
    for (const [name, major] of Object.entries(this.newestMajors)) {
      const { folder = '', json: { version } = {} } = findPackage(compiler.context, name) ?? {};
      if (!version || isOlder(version, String(major + 1)) || mentioned.has(folder)) continue;
      mentioned.add(folder);
      compiler
        .getInfrastructureLogger('webpack-prefab')
        .warn(
          `${name} ${version} is newer than the versions that webpack-prefab is tested with. If something goes wrong, update webpack-prefab, or install ${name}@${major}.`,
        );
    }
  }
}
