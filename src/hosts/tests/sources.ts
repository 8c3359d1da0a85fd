// A project's sources as its build reads them. Jest and Vitest both ask here.

import { readFileSync } from 'node:fs';
import { configSources, lockFiles } from '../../kit/config-files';
import { fingerprint } from '../../features/cache/fingerprint';
import { variablesRead } from '../../features/cache/version';
import { plainError } from '../../shared/errors';
import { isPublished, SCRIPT_FILE } from '../../shared/file-types';
import { digest, isFile, NODE_MODULES, relativePath, unescapeRequest, withoutQuery } from '../../shared/util';
import { loadHosted } from '../hosted-config';
import { Builder, type Built } from './builder';
import { readConstants, REFUSALS, type Constants } from './constants';
import { finish, type Code } from './finish';

export type Runner = 'jest' | 'vitest';

export interface Summary extends Constants {
  /** Differs whenever the config, its options or the constants do. */
  version: string;
  /** The requests that `resolve.alias` has. */
  aliases: string[];
  cacheFolder: string;
}

/** Stands for a module that an alias has set to `false`. */
export const EMPTY = 'empty';

/** Their plugins compile a component's script and template together, which only the runner's own tools can repeat. */
const COMPONENTS: Record<string, Record<Runner, string>> = {
  vue: { jest: '@vue/vue3-jest', vitest: '@vitejs/plugin-vue' },
  svelte: { jest: 'svelte-jester', vitest: '@sveltejs/vite-plugin-svelte' },
};

const { version } = require('../../../../package.json') as { version: string };

export const isScriptFile = (resource: string): boolean => SCRIPT_FILE.test(resource) && !resource.includes('?');

function whatToAdd(resource: string, runner: Runner): string {
  const extension = /\w*$/.exec(withoutQuery(resource))![0];
  const tool = COMPONENTS[extension]?.[runner];
  return runner === 'jest'
    ? `Add transform: { '\\\\.${extension}$': '${tool ?? 'a-transformer'}' } to the Jest config${tool ? `, and install ${tool}` : ''}.`
    : `Add ${tool ?? `a plugin for .${extension} files`} to the "plugins" of the Vitest config.`;
}

export class Sources {
  private constructor(
    private readonly root: string,
    private readonly builder: Builder,
    private readonly described: Summary,
    private readonly runner: Runner,
  ) {}

  static async open(folder: string, runner: Runner): Promise<Sources> {
    const hosted = await loadHosted(folder, { host: runner, preset: 'test' });
    const { config, project, file } = hosted;
    const settings = fingerprint([version, config, project.allOptions]);
    const builder = new Builder(hosted);
    const constants = await readConstants(builder, project.publicEnv.prefixes);
    const sources = configSources([file], folder).filter((path) => !NODE_MODULES.test(path));
    const texts = [...sources.sort(), ...lockFiles(folder).filter(isFile)].map((path) => readFileSync(path, 'utf8'));
    const { alias = {} } = config.resolve ?? {};
    return new Sources(
      project.root,
      builder,
      {
        ...constants,
        version: digest(settings + fingerprint([constants, texts, variablesRead(sources)]), 16),
        aliases: (Array.isArray(alias) ? alias.map(({ name }) => name) : Object.keys(alias)).map((name) =>
          name.replace(/\$$/, ''),
        ),
        cacheFolder: builder.cacheFolder,
      },
      runner,
    );
  }

  summary = (): Summary => this.described;

  /** With `conditions`, a package gives the file that it has for those. Without, it gives the one that the build takes. */
  async resolve(request: string, folder: string, conditions?: readonly string[]): Promise<string | undefined> {
    // SWC's helpers, which the project need not have installed.
    if (request.startsWith('@swc/helpers/_/')) return require.resolve(request);
    const options = conditions ? { conditionNames: [...conditions], mainFields: ['main'], aliasFields: [] } : {};
    const found = await this.builder.resolve(folder, request, options);
    return found === false ? EMPTY : found && unescapeRequest(found);
  }

  private async build(resource: string, asModule: boolean, changed?: Code): Promise<Built> {
    const { runner } = this;
    const plain = (code: string): Built => ({ code, dependencies: [], pure: true });
    if (resource === EMPTY) return plain(asModule ? 'export default {};' : 'module.exports = {};');
    if (isScriptFile(resource))
      return isPublished(resource)
        ? plain(changed?.code ?? readFileSync(resource, 'utf8'))
        : this.builder.script(resource, changed);
    const refusal = `${relativePath(this.root, resource)}: webpack-prefab cannot load this file in a test. ${whatToAdd(resource, runner)}`;
    if (/\.(?:vue|svelte)$/.test(resource)) throw plainError(refusal);
    return this.builder.value(resource, !asModule).catch((error: Error) => {
      throw /\bloader\b|\brule\b/.test(error.message) ? plainError(`${error.message}\n${refusal}`) : error;
    });
  }

  /** `changed` takes the place of a script's text. */
  async compile(resource: string, asModule: boolean, changed?: Code): Promise<Built> {
    const built = await this.build(resource, asModule, changed);
    const replacements = { ...this.described.replacements, ...(this.runner === 'jest' && REFUSALS) };
    const { code, map } = finish(built, withoutQuery(resource), replacements);
    return { ...built, code, map: isScriptFile(resource) ? map : undefined };
  }
}
