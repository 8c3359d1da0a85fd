import { sep } from 'node:path';
import { NODE_MODULES } from '../../shared/util';
import { sourcesFor } from '../tests/thread';
import { fileFor } from './stand-ins';

interface ResolverOptions {
  basedir: string;
  rootDir?: string;
  conditions?: readonly string[];
  defaultResolver(request: string, options: ResolverOptions): string;
}

const isInCache = (folder: string): boolean => /[\\/]webpack-prefab(?:-\w{6})?[\\/]jest$/.test(folder);

export function sync(request: string, options: ResolverOptions): string {
  const { rootDir = process.cwd(), conditions = ['node', 'require', 'default'], defaultResolver } = options;
  const folder = isInCache(options.basedir) ? rootDir : options.basedir;
  const sources = sourcesFor(rootDir);
  const byBuild = (given?: readonly string[]): string | undefined => {
    const found = sources.ask('resolve', request, folder, given);
    return (
      found &&
      fileFor(found, sources.summary().cacheFolder, conditions.includes('import') && !conditions.includes('require'))
    );
  };
  try {
    sources.summary();
  } catch {
    // Jest would swallow this error. The transformer reports it.
    return defaultResolver(request, options);
  }
  const isOurs = !NODE_MODULES.test(folder + sep) || sources.hasAlias(request);
  try {
    return (isOurs && byBuild(conditions)) || defaultResolver(request, options);
  } catch (error) {
    // A package that has only ES modules offers nothing under Jest's conditions.
    const found = byBuild();
    if (!found) throw error;
    return found;
  }
}
