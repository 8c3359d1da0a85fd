import { readFileSync, unwatchFile, watchFile } from 'node:fs';
import { resolve } from 'node:path';
import type { Compiler } from 'webpack';
import { logger } from '../../kit/compilation';
import { isFile, NODE_MODULES, relativePath } from '../../shared/util';
import { bundlerConfigSources } from '../../kit/config-files';

const textOf = (file: string): string => (isFile(file) ? readFileSync(file, 'utf8') : '');
/** The configs of an array come from the same files. */
const watched = new Set<string>();

/** Neither bundler's command reads its config twice. */
export function noticeConfigChanges(compiler: Compiler): void {
  const words = process.argv.flatMap((word) => word.split(/(?<=^--config)=/));
  const named = words
    .filter((_, index) => /^(?:-c|--config)$/.test(words[index - 1] ?? ''))
    .map((file) => resolve(file));
  for (const file of bundlerConfigSources(named, process.cwd())) {
    if (NODE_MODULES.test(file) || watched.has(file)) continue;
    watched.add(file);
    const loaded = textOf(file);
    const changed = (): void => {
      if (textOf(file) !== loaded)
        logger(compiler).warn(
          `${relativePath(process.cwd(), file)} has changed. The config is read only at the start, so restart the dev server.`,
        );
    };
    watchFile(file, { persistent: false, interval: 500 }, changed);
    compiler.hooks.shutdown.tap('PrefabDevServer', () => void (unwatchFile(file, changed), watched.delete(file)));
  }
}
