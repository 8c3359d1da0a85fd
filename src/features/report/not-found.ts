import { existsSync, readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import type { Module, NormalModule } from 'webpack';
import { STYLESHEET } from '../../shared/file-types';
import { MACRO_REQUEST } from '../../shared/imports';
import { installCommand } from '../../shared/packages';
import { escapeRegExp, isFile, relativePath, toPosix, withoutQuery } from '../../shared/util';
import { at, findInSource, quoted, readText, type Problem, type Recogniser } from './problem';

const CANNOT_RESOLVE = /Can't resolve '([^]*?)' in '(.*)'/;
const RELATIVE_REQUEST = /^\.\.?(?:\/|$)/;
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*/;
const OUR_URL_FLAG = /[?&]url$/;

/** The path as the disk spells it, if it differs from this one only in letter case. */
function actualSpelling(path: string, last = true): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : actualSpelling(dirname(path), false);
  if (!folder || isFile(folder)) return undefined;
  const wanted = basename(path).toLowerCase();
  const name = readdirSync(folder).find((entry) =>
    [entry, last && entry.replace(/\.\w+$/, '')].some((form) => form && form.toLowerCase() === wanted),
  );
  return name && join(folder, name);
}

function caseHint(root: string, folder: string, request: string): string | undefined {
  const path = resolve(folder, withoutQuery(request));
  const actual = RELATIVE_REQUEST.test(request) ? actualSpelling(path) : undefined;
  if (!actual || actual.startsWith(path)) return undefined;
  return `Its letter case differs from the file's, ${relativePath(root, actual)}.`;
}

function missingEntry(root: string, request: string, hint: string | undefined): string {
  const usual =
    request === './src'
      ? 'Create src/index.ts or src/index.js, or name your file in "entry".'
      : 'Check the "entry" option.';
  return `The entry ${request} was not found in ${root}. ${hint ?? usual}`;
}

function partOfNode(problem: Problem, file: string, request: string): string {
  const remedy = `merge resolve.fallback: { "${request.replace(/^node:/, '')}": false }`;
  const cause = `"${request}" is part of Node, and a browser does not have it. For a server, set kind: 'ssr' or 'node'. Otherwise ${remedy}, or name a polyfill in place of false.`;
  return at(problem, file, cause, quoted(request));
}

/** `new URL()` names a file beside the script, even without `./`. */
function urlCure({ file, engine }: Problem, request: string): string {
  const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(toPosix(file!))?.[1];
  const ignore = `/* ${engine.name}Ignore: true */`;
  if (!name)
    return `Put the file beside this one. If it is only there when the page runs, write ${ignore} before "${request}".`;
  const rule = `{ test: /node_modules.${escapeRegExp(name).replace('\\/', '.')}/, parser: { url: false } }`;
  return `The package "${name}" names this file in new URL(), and does not ship it. If you give it the URL yourself, merge this rule: ${rule}`;
}

/** A macro that reaches the bundle brings Babel along, and fails on the parts of Node that this needs. */
export const unexpandedMacro: Recogniser = (problem) => {
  const request = CANNOT_RESOLVE.exec(problem.message)?.[1] ?? (problem.file?.startsWith('node:') ? problem.file : '');
  if (!isBuiltin(request) && !/^(?:@babel\/|babel-)/.test(request)) return undefined;
  const seen = new Set<Module>();
  let found: string | undefined;
  for (let module: Module | null | undefined = problem.module; module && !seen.has(module);) {
    seen.add(module);
    const { rawRequest = '' } = module as NormalModule;
    module = problem.compilation.moduleGraph.getIssuer(module);
    const importer = module?.nameForCondition();
    if (!importer || !MACRO_REQUEST.test(rawRequest)) continue;
    const cause = `"${rawRequest}" is a Babel macro, and nothing has expanded it. Use the createReactApp() preset, or set scripts: { babel: { plugins: ['macros'] } }.`;
    found = at(problem, importer, cause, quoted(rawRequest));
  }
  return found;
};

export const notFound: Recogniser = (problem) => {
  const { names, message, module, file, root, engine } = problem;
  const [, request, folder] = CANNOT_RESOLVE.exec(message) ?? [];
  if (!request) return undefined;
  if (file && isBuiltin(request)) return partOfNode(problem, file, request);
  // webpack's own advice on a request that lacks its extension is the better one.
  if (!names.includes('ModuleNotFoundError') || message.includes('BREAKING CHANGE')) return undefined;
  const hint = caseHint(root, folder!, request);
  if (!file) return missingEntry(root, request, hint);

  const isStyle = STYLESHEET.test(file);
  if (!isStyle && new RegExp(`new\\s+URL\\s*\\(\\s*["'\`]${escapeRegExp(request)}["'\`]`).test(readText(file)))
    return at(problem, file, `cannot find "${request}". ${hint ?? urlCure(problem, request)}`, quoted(request));
  const name = isStyle ? undefined : PACKAGE_NAME.exec(request)?.[0];
  const cure = name ? `If it is a package, install it with: ${installCommand(root, [name], false)}` : 'Check the path.';
  const written = request.replace(OUR_URL_FLAG, '');
  const words = [...quoted(written), written, written.replace(/^\.\//, '')];
  // A url() may have been written in a partial.
  const candidates = [file, ...(isStyle ? engine.filesRead(problem.compilation, module!) : [])];
  const source = candidates.find((path) => findInSource(readText(path), words).line) ?? file;
  return at(problem, source, `cannot find "${written}". ${hint ?? cure}`, words);
};

/** A `node:` request becomes a module, which then cannot be read. */
export const nodeScheme: Recogniser = (problem) => {
  const { module, file, compilation } = problem;
  const issuer = file?.startsWith('node:') && compilation.moduleGraph.getIssuer(module!)?.nameForCondition();
  return issuer ? partOfNode(problem, issuer, file!) : undefined;
};
