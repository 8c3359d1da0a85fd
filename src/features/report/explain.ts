import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { ModuleGraph, NormalModule } from 'webpack';
import { lineAt, sourceError, type Position } from '../../shared/errors';
import { installCommand } from '../../shared/packages';
import { isFile, relativePath, withoutQuery } from '../../shared/util';

/** What webpack's error classes carry between them. */
interface Problem extends Error {
  error?: Problem;
  hideStack?: boolean;
  module?: NormalModule | null;
  loc?: { start?: { line: number; column?: number } };
}

const withoutStack = (message: string): string =>
  stripVTControlCharacters(message)
    .replace(/^Module (?:build failed|Error|Warning)(?: \(from [^\n]*\))?:\s*/gm, '')
    .replace(/\n[ \t]+at [^\n]*(?::\d+:\d+\)?|\((?:<anonymous>|index \d+)\))(?=\n|$)/g, '')
    .replace(/\n\s*(?:-- inner error --|Generated code for )[^]*/, '')
    // html-webpack-plugin draws its stacks as a list.
    .replace(/\n\s*\n\s*- \S+:\d+ [^]*/, '')
    .replace(/^\s*(?:(?:Html Webpack Plugin|Template execution failed|\w*Error):\s+)+/, '')
    .trim();

const readText = (file: string): string => (isFile(file) ? readFileSync(file, 'utf8') : '');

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

/** webpack's positions are in the compiled code, so the words are looked for in the file as the user wrote it. */
function findInSource(text: string, words: string[]): Position {
  const offset = words.map((word) => text.indexOf(word)).find((index) => index >= 0);
  return offset === undefined ? {} : { line: lineAt(text, offset), column: offset - text.lastIndexOf('\n', offset) };
}

function notFound(root: string, issuer: NormalModule | null | undefined, request: string, folder: string): string {
  const relative = /^\.\.?(?:\/|$)/.test(request);
  const actual = relative ? actualSpelling(resolve(folder, withoutQuery(request))) : undefined;
  const misspelt = actual && !actual.startsWith(resolve(folder, withoutQuery(request)));
  const caseHint = misspelt ? `Its letter case differs from the file's, ${relativePath(root, actual)}.` : undefined;
  const file = issuer?.nameForCondition();
  if (!file) {
    const usual =
      request === './src'
        ? 'Create src/index.ts or src/index.js, or name your file in "entry".'
        : 'Check the "entry" option.';
    return `The entry ${request} was not found in ${root}. ${caseHint ?? usual}`;
  }
  const name = /^(?:@[\w.-]+\/)?\w[\w.-]*/.exec(request)?.[0];
  const isStyle = /css|less|s[ac]ss/.test(extname(file));
  const install =
    name && !isStyle
      ? `If it is a package, install it with: ${installCommand(root, [name], false)}`
      : 'Check the path.';
  const written = request.replace(/[?&]url$/, '');
  // A url() may have been written in a partial.
  const candidates = [file, ...(isStyle ? (issuer!.buildInfo?.snapshot?.getFileIterable() ?? []) : [])];
  const words = [`'${written}'`, `"${written}"`, written, written.replace(/^\.\//, '')];
  const source = candidates.find((path) => findInSource(readText(path), words).line) ?? file;
  const text = readText(source);
  return sourceError(root, source, `cannot find "${written}". ${caseHint ?? install}`, findInSource(text, words), text)
    .message;
}

function partOfNode(root: string, file: string, request: string): string {
  const text = readText(file);
  const remedy = request.startsWith('node:')
    ? `drop the "node:" and merge resolve.fallback: { "${request.slice(5)}": false }`
    : `merge resolve.fallback: { "${request}": false }`;
  const cause = `"${request}" is part of Node, and a browser does not have it. For a server, set kind: 'ssr'. Otherwise ${remedy}, or name a polyfill in place of false.`;
  return sourceError(root, file, cause, findInSource(text, [`'${request}'`, `"${request}"`]), text).message;
}

function unknownType(root: string, file: string): string {
  const extension = extname(file);
  const builtIn = { '.vue': ' For Vue, add "vue" to package.json or set vue: true.' }[extension] ?? '';
  return sourceError(
    root,
    file,
    `no rule handles ${extension || 'such'} files. Import it with ?url or ?raw, list it in "assets.include", or merge a rule with a loader for it.${builtIn}`,
  ).message;
}

/** Rewords one of webpack's errors or warnings: the user's file and line, the cause, a code frame and no stack. */
export function explain(problem: Problem, root: string, graph: ModuleGraph): string {
  const chain = [problem];
  for (let inner = problem.error; inner instanceof Error; inner = (inner as Problem).error) chain.push(inner);
  const module = chain.findLast((link) => link.module)?.module;
  const message = withoutStack(problem.message);
  const file = module?.nameForCondition();

  const [, request, folder] = /Can't resolve '([^]*?)' in '(.*)'/.exec(message) ?? [];
  if (request && file && isBuiltin(request)) return partOfNode(root, file, request);
  const issuer = module && file?.startsWith('node:') && graph.getIssuer(module)?.nameForCondition();
  if (issuer) return partOfNode(root, issuer, file!);
  if (request && message.includes('Module not found') && !message.includes('BREAKING CHANGE'))
    return notFound(root, module, request, folder!);
  // An error of our own already names its place.
  if (
    !file ||
    (/^[^\s:][^:\n]*\.\w+(?:\?\w+)?(?:(?::\d+){0,2}: | needs the )/.test(message) && !message.startsWith(file))
  )
    return message;

  const text = readText(file);
  if (message.startsWith('Module parse failed')) {
    if (!module!.loaders?.length && !/\.(?:[cm]?js|json|wasm)$/i.test(file)) return unknownType(root, file);
    const cause = message.split('\n')[0]!.replace(/^Module parse failed: | \(\d+:\d+\)$| while parsing.*/g, '');
    const offset = /position (\d+)/.exec(cause)?.[1];
    const start = chain.find((link) => link.loc?.start)?.loc?.start;
    const position = offset
      ? { line: lineAt(text, Number(offset)) }
      : module!.loaders?.length
        ? {}
        : { line: start?.line };
    return sourceError(root, file, cause, position, text).message;
  }
  // PostCSS, by way of css-loader or postcss-loader: "(3:5) /path/a.css Unknown word". Babel: "/path/a.js: Unexpected token (3:5)".
  const postcss = /\((\d+):(\d+)\) (?:from "[^"]+" plugin: )?(?:((?:\/|\w:).*?\.\w+|<css input>) )?(.*)/.exec(message);
  const babel = message.startsWith(`${file}: `) && /^(.*?)\.? \((\d+):(\d+)\)/.exec(message.slice(file.length + 2));
  if (babel)
    return sourceError(root, file, babel[1]!, { line: Number(babel[2]), column: Number(babel[3]) + 1 }, text).message;
  if (postcss && /^(?:SyntaxError|Warning)?\s*\(/.test(message)) {
    const source = postcss[3] && isFile(postcss[3]) ? postcss[3] : file;
    return sourceError(
      root,
      source,
      postcss[4]!,
      { line: Number(postcss[1]), column: Number(postcss[2]) },
      readText(source),
    ).message;
  }
  const missingExport = /^export '([^']+)'/.exec(message)?.[1];
  const position = missingExport
    ? findInSource(text, [missingExport])
    : module!.loaders?.length
      ? {}
      : { line: problem.loc?.start?.line };
  return sourceError(root, file, message, position, text).message;
}
