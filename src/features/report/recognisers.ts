// One recogniser for each tool. A class is asked for where the tool has one; the rest is its wording.

import { extname } from 'node:path';
import { lineAt } from '../../shared/errors';
import { isPublished, PLAIN_SCRIPT } from '../../shared/file-types';
import { isFile } from '../../shared/util';
import { at, ownLine, readText, type Recogniser } from './problem';

/** `src/a.csv:3: …` or `src/a.less needs the …` */
const NAMES_ITS_PLACE = /^(?:[^\s:][^:\n]*)?\.\w+(?:\?\w+)?(?:(?::\d+){0,2}: | needs the )/;

export const ours: Recogniser = ({ message, file }) =>
  !file || (NAMES_ITS_PLACE.test(message) && !message.startsWith(file)) ? message : undefined;

const READ_WITHOUT_LOADER = /\.(?:json|wasm)$/i;
const PARSER_NOISE = /^Module parse failed: | \(\d+:\d+\)$| while parsing.*/g;
const JSON_OFFSET = /position (\d+)/;

const packageCure = (file: string): string =>
  isPublished(file) ? '\nIf this package ships JSX, name it in "scripts.dependencies".' : '';

export const parser: Recogniser = (problem) => {
  const { names, message, module, file = '' } = problem;
  if (!names.includes('ModuleParseError')) return undefined;
  if (!module!.loaders?.length && !PLAIN_SCRIPT.test(file) && !READ_WITHOUT_LOADER.test(file)) {
    const extension = extname(file);
    const vue = extension === '.vue' ? ' For Vue, add "vue" to package.json or set vue: true.' : '';
    return at(
      problem,
      file,
      `no rule handles ${extension || 'such'} files. Import it with ?url or ?raw, list it in "assets.include", or merge a rule with a loader for it.${vue}`,
    );
  }
  const cause = message.split('\n')[0]!.replace(PARSER_NOISE, '') + packageCure(file);
  const offset = JSON_OFFSET.exec(cause)?.[1];
  return at(problem, file, cause, offset ? { line: lineAt(readText(file), Number(offset)) } : ownLine(problem));
};

/** `/path/a.js: Unexpected token (3:5)`, after the path. */
const BABEL_CAUSE = /^(.*?)\.? \((\d+):(\d+)\)/;

export const babel: Recogniser = (problem) => {
  const { message, file = '' } = problem;
  const [, cause, line, column] =
    (message.startsWith(`${file}: `) && BABEL_CAUSE.exec(message.slice(file.length + 2))) || [];
  return cause && at(problem, file, cause, { line: Number(line), column: Number(column) + 1 });
};

/** `(3:5) /path/a.css Unknown word`, by way of css-loader or postcss-loader. */
const POSTCSS_CAUSE =
  /^(?:SyntaxError|Warning)?\s*\((\d+):(\d+)\) (?:from "[^"]+" plugin: )?(?:((?:[\\/]|\w:).*?\.\w+|<css input>) )?(.*)/;

export const postcss: Recogniser = (problem) => {
  const [, line, column, source = '', cause] = POSTCSS_CAUSE.exec(problem.message) ?? [];
  const file = isFile(source) ? source : problem.file;
  return cause && file && at(problem, file, cause, { line: Number(line), column: Number(column) });
};

const TYPED_FILE = /\.(?:[cm]?ts|tsx|vue)$/i;
const MISSING_EXPORT = /^export '([^']+)'/;

export const missingExport: Recogniser = (problem) => {
  const name = MISSING_EXPORT.exec(problem.message)?.[1];
  if (!name) return undefined;
  // Each file is compiled by itself, so a type from another file looks like a value.
  const keyword = problem.message.includes('(reexported as') ? 'export' : 'import';
  const typed = TYPED_FILE.test(problem.file!)
    ? `\nIf ${name} is a type or an interface, write: ${keyword} type { ${name} }`
    : '';
  return at(problem, problem.file!, problem.message + typed, [name]);
};
