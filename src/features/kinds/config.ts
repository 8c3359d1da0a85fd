import type { Configuration } from 'webpack';
import type { LibraryOptions, Project } from '../../kit/project';
import { oldestTargets } from '../../shared/targets';
import { ServerExternalsPlugin } from './externals';
import { FileHeadsPlugin } from './file-heads';
import { libraryConfig } from './library/config';
import { CJS_OUTPUT, ESM_OUTPUT } from './outputs';
import { ServerPublicPathPlugin } from './server-public-path';

/** A string, because webpack-merge would join an array with the user's own `target`. */
function browserTarget({ targets, root, mode, engine }: Project): string {
  const browserslist = require('browserslist') as typeof import('browserslist');
  const sections = engine.name === 'webpack' ? browserslist.findConfig(root) : undefined;
  const section = process.env.BROWSERSLIST_ENV ?? mode;
  // webpack 5.114 takes a query for the name of a section, and then reads what the project lists outside any section.
  if (sections?.defaults && sections[section]?.length) return `browserslist:${section}`;
  if (sections?.defaults?.length === 0) return 'web';
  const browsers = targets.filter((target) => !target.startsWith('node '));
  return `browserslist:${oldestTargets(browsers.length ? browsers : targets).join(', ')}`;
}

function server(project: Project): Configuration {
  const filename = project.filename('js');
  const esm = filename.endsWith('.mjs') || (project.packageJson.type === 'module' && !filename.endsWith('.cjs'));
  const chunkFilename = project.filename('chunk').replace(/\.js$/, /\.[cm]js$/.exec(filename)?.[0] ?? '.js');
  const assets = { emit: false };
  return {
    target: 'node20',
    output: { ...(esm ? { ...ESM_OUTPUT, library: { type: 'module' } } : CJS_OUTPUT), chunkFilename },
    module: {
      generator: { asset: assets, 'asset/resource': assets },
      // `new URL()` then gives the client's URL, not a path on the server's disk.
      parser: { javascript: { url: 'relative' } },
    },
    optimization: { nodeEnv: false },
    plugins: [
      new ServerExternalsPlugin(esm),
      new FileHeadsPlugin(false),
      ...(esm ? [new ServerPublicPathPlugin()] : []),
    ],
  };
}

/** The output format and platform of each kind of project. */
export function kindConfig(project: Project, options: LibraryOptions): Configuration {
  if (project.host) return {};
  if (project.kind === 'library') return { target: browserTarget(project), ...libraryConfig(project, options) };
  return project.kind === 'ssr' ? server(project) : { target: browserTarget(project) };
}
