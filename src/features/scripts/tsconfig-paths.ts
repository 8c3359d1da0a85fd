import { sep } from 'node:path';
import type { Compiler } from 'webpack';
import type { Project } from '../../kit/project';
import { PLAIN_SCRIPT } from '../../shared/file-types';
import { escapeRegExp, NODE_MODULES } from '../../shared/util';
import { findPathConfigs } from '../../kit/tsconfig';

/** Has the project's own imports follow `paths` and `baseUrl`, and those of packages not. */
export class TsconfigPathsPlugin {
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  apply(compiler: Compiler): void {
    const { root, linkedPackages, engine } = this.#project;
    const configs = findPathConfigs(root);
    if (!configs) return;
    // What a linked package ships compiled is as good as installed. Its TypeScript is part of the project's program.
    const linked = linkedPackages().map(({ folder }) => `^${escapeRegExp(folder + sep)}.*${PLAIN_SCRIPT.source}`);
    engine.followPaths(compiler, { ...configs, packages: new RegExp([NODE_MODULES.source, ...linked].join('|')) });
  }
}
