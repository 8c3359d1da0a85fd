import type { Configuration } from 'webpack';
import { isForNode, type LibraryOptions, type Project } from '../../kit/project';
import { oldestTargets } from '../../shared/targets';
import { libraryConfig } from './library/config';
import { serverConfig } from './server/config';

/**
 * Rspack has a list of browsers of its own, which is older than the project's, and one version that it lacks spoils the whole query.
 * A range that is beyond its list just finds nothing. So `safari 27.3` becomes `safari >= 27.3`, and a current browser is always there.
 * https://github.com/web-infra-dev/rsbuild/issues/5847, https://github.com/browserslist/browserslist-rs/issues/48
 */
const asRanges = (targets: string[]): string[] => [
  ...targets.map((target) => target.replace(/ (\d[\d.]*).*/, ' >= $1')),
  'last 1 chrome version',
];

/** A string, because webpack-merge would join an array with the user's own `target`. */
function browserTarget({ targets, root, mode, engine }: Project): string {
  const browserslist = require('browserslist') as typeof import('browserslist');
  const sections = engine.name === 'webpack' ? browserslist.findConfig(root) : undefined;
  const section = process.env.BROWSERSLIST_ENV ?? mode;
  // webpack 5.114 takes a query for the name of a section, and then reads what the project lists outside any section.
  if (sections?.defaults && sections[section]?.length) return `browserslist:${section}`;
  if (sections?.defaults?.length === 0) return 'web';
  const browsers = targets.filter((target) => !target.startsWith('node '));
  const oldest = oldestTargets(browsers.length ? browsers : targets);
  return `browserslist:${(engine.name === 'rspack' && browsers.length ? asRanges(oldest) : oldest).join(', ')}`;
}

/** The output format and platform of each kind of project. */
export function kindConfig(
  project: Project,
  library: LibraryOptions,
  bundlePackages?: boolean | string[],
): Configuration[] {
  if (project.host) return [];
  if (isForNode(project.kind)) return serverConfig(project, bundlePackages);
  return [{ target: browserTarget(project) }, project.kind === 'library' ? libraryConfig(project, library) : {}];
}
