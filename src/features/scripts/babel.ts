import { basename, dirname } from 'node:path';
import type { RuleSetUseItem } from 'webpack';
import type { Project } from '../../kit/project';
import { configsAbove, type ToolConfigs } from '../../kit/tool-configs';

const PROJECT_WIDE = ['js', 'cjs', 'mjs', 'json', 'cts', 'ts', 'mts'].map((extension) => `babel.config.${extension}`);

export const BABEL_CONFIGS: ToolConfigs = {
  tool: 'Babel',
  key: 'babel',
  names: [...['', '.js', '.cjs', '.mjs', '.json', '.cts'].map((extension) => `.babelrc${extension}`), ...PROJECT_WIDE],
};

export interface BabelLoaderOptions {
  workspaceFolder: string;
  mode: string;
  /** Whether the project depends on React. */
  react: boolean;
  /** Whether to run Babel on a file that no config governs. */
  always: boolean;
  /** babel-loader's own options. */
  babel: Record<string, unknown>;
}

export function babelLoader(
  project: Project,
  targets: object,
  given: Record<string, unknown> | undefined,
  always: boolean,
): RuleSetUseItem {
  const { root, packageFolder, workspaceFolder, mode } = project;
  const projectWide = configsAbove(root, workspaceFolder, BABEL_CONFIGS).find((file) =>
    PROJECT_WIDE.includes(basename(file)),
  );
  const babel = {
    cwd: projectWide ? dirname(projectWide) : packageFolder,
    babelrcRoots: ['.', packageFolder],
    targets,
    sourceType: 'unambiguous',
    ...given,
  };
  const options: BabelLoaderOptions = { workspaceFolder, mode, react: project.enabled('react'), always, babel };
  return { loader: require.resolve('./babel.loader'), options };
}
