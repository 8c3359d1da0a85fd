import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { plainError } from '../../shared/errors';
import { configName, defaultConfigs } from '../read/old-config';
import { getsCli8 } from '../write/packages';
import { Account, type Plan, type Site } from '../plan';
import { library, ts } from './plain';
import { react } from './react';
import type { Template } from './template';
import { vue } from './vue';

const TEMPLATES = new Map<string, Template>(Object.entries({ react, vue, ts, library }));
const NAMES = [...TEMPLATES.keys()];

const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  isolatedModules: true,
  target: 'es2022',
  module: 'preserve',
};
/** What `npm init` writes. */
const NO_TEST = /no test specified/;

/** On a terminal, in an empty folder. Nothing stands for the plain project. */
export async function askForTemplate(root: string): Promise<string | undefined> {
  const isEmpty = readdirSync(root).every((name) => name.startsWith('.'));
  if (!isEmpty || !process.stdin.isTTY || !process.stdout.isTTY) return undefined;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const choices = [...NAMES, 'plain'];
  let answer = '';
  while (!choices.includes(answer))
    answer =
      (await terminal.question(`Which project: ${choices.join(', ')}? (react) `)).trim().toLowerCase() || 'react';
  terminal.close();
  return answer === 'plain' ? undefined : answer;
}

/** The template whose files a run that was stopped has written. */
export function stoppedTemplate({ root }: Site): string | undefined {
  const isThere = ([path, text]: [string, string]): boolean =>
    existsSync(join(root, path)) && readFileSync(join(root, path), 'utf8') === text;
  return NAMES.find((name) => Object.entries(TEMPLATES.get(name)!.files).every(isThere));
}

export function fromTemplate(site: Site, name: string): Plan {
  const { root, json, bundler } = site;
  const template = TEMPLATES.get(name);
  if (!template) throw plainError(`--template takes ${NAMES.join(', ')}, not "${name}".`);
  const [old] = defaultConfigs(root);
  const resumes = stoppedTemplate(site) === name && !site.declared['webpack-prefab'];
  if (old && !resumes)
    throw plainError(
      `${basename(old)} is here already, and a template overwrites nothing. To move it over, leave out --template.`,
    );

  const account = new Account();
  const isFree = (what: string, taken: unknown): boolean => {
    if (taken && !resumes) account.left.add(`The template's ${what}, since you have one.`);
    return !taken;
  };
  const compilerOptions = { ...COMPILER_OPTIONS, ...template.compilerOptions };
  const files = {
    '.gitignore': 'node_modules\ndist\ncoverage\n*.local\n',
    'tsconfig.json': `${JSON.stringify({ compilerOptions, include: ['src'] }, null, 2)}\n`,
    ...template.files,
  };
  const build = bundler === 'rspack' ? 'rspack build' : 'webpack';
  const scripts = {
    dev: name === 'library' ? `${build} --watch --mode development` : `${bundler} serve`,
    build,
    ...(name !== 'library' && { preview: 'webpack-prefab preview' }),
    ...template.scripts,
  };
  const from = bundler === 'rspack' ? 'webpack-prefab/rspack' : 'webpack-prefab';
  const config = `import { createConfig } from '${from}';\n\nexport default ${template.config};\n`;
  return {
    found: `nothing to move, so this starts a ${name} project`,
    configs: {
      [old ? basename(old) : configName(site, getsCli8(site) ? 'mts' : 'ts')]: old ? readFileSync(old, 'utf8') : config,
    },
    files: Object.fromEntries(Object.entries(files).filter(([path]) => isFree(path, existsSync(join(root, path))))),
    scripts: Object.fromEntries(
      Object.entries(scripts).filter(([key]) =>
        isFree(`script "${key}"`, json.scripts?.[key] && !NO_TEST.test(json.scripts[key])),
      ),
    ),
    settings: {
      name: basename(root)
        .toLowerCase()
        .replace(/[^\w.-]+/g, '-')
        .replace(/^[._]+/, ''),
      ...template.settings,
    },
    packages: { typescript: '~6.0.0', ...template.packages },
    retired: [],
    moved: [],
    account,
  };
}
