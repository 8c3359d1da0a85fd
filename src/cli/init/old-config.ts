// What moving a hand-written config and moving an Encore one have in common.

import { basename, dirname, extname, join } from 'node:path';
import { lineAt } from '../../shared/errors';
import { isFile, relativePath } from '../../shared/util';
import type { Evaluator } from './evaluate';
import { getsCli8 } from './packages';
import type { Account, Format, Site } from './plan';
import { Code, codeIn, type Call } from './print';
import type { SourceText } from './source-text';

const ENDINGS = ['js', 'mjs', 'cjs', 'ts', 'cts', 'mts', 'babel.js'];
const SET_BY_TOOLS = /^(?:NODE_ENV|WEBPACK_\w+|BABEL_ENV|npm_\w+|toJSON|then)$/;

/** The files that a bundler would take for its config, in the order in which it looks. */
export const defaultConfigs = (root: string): string[] =>
  ['webpack', 'rspack']
    .flatMap((name) => ENDINGS.map((ending) => join(root, `${name}.config.${ending}`)))
    .filter(isFile);

/** A free name beside a file: `webpack.config.old.js`. */
export function asideName(file: string): string {
  const name = (count: number): string =>
    join(dirname(file), `${basename(file, extname(file))}.old${count > 1 ? count : ''}${extname(file)}`);
  let count = 1;
  while (isFile(name(count))) count++;
  return name(count);
}

/** Where a request's file will be, once the default configs are set aside. */
export const afterMoving =
  (root: string) =>
  (path: string): string => {
    const file = defaultConfigs(root).find((each) => each === path || each.slice(0, -extname(each).length) === path);
    return file ? asideName(file) : path;
  };

/** Text that is kept as it was written only runs in the kind of file that it came from. */
export function formatOf(site: Site, { files }: Evaluator): Format {
  if ([...files.keys()].some((path) => /\.[cm]?ts$/.test(path))) return getsCli8(site) ? 'mts' : 'ts';
  return [...files.values()][0]?.esm === false ? 'cjs' : 'esm';
}

/** Names what the two evaluations cannot have shown, and gives the statements that the new config must start with. */
export function closeAccount(
  site: Site,
  evaluator: Evaluator,
  source: SourceText,
  calls: Call[],
  account: Account,
): Code[] {
  const text = codeIn(calls)
    .flatMap((code) => [code, ...code.needs])
    .map((each) => each.text)
    .join('\n');
  const helpers = [...evaluator.files.values()].filter(({ path }) =>
    text.includes(relativePath(site.root, path).replace(/\.\w+$/, '')),
  );
  const read = [text, ...helpers.map((file) => file.text)].join('\n');
  const unseen = [...evaluator.variables].filter((name) => !SET_BY_TOOLS.test(name) && !read.includes(name));
  if (unseen.length)
    account.left.add(
      `Whatever depended on ${unseen.join(', ')} in the environment. The old config was read as its scripts run it.`,
    );

  for (const [path, { file, reached }] of evaluator.notes.constructions) {
    const name = path.get('callee').toString();
    if (!reached && /Plugin/.test(name) && !read.includes(`new ${name}`))
      account.left.add(
        `${name} at ${relativePath(site.root, file.path)}:${lineAt(file.text, path.node.start!)}, which neither build reaches.`,
      );
  }

  if (!/process\.env|EnvironmentPlugin/.test(read)) return [];
  return [...evaluator.files.values()].flatMap((file) =>
    (file.program.get('body') as (typeof file.program)[]).flatMap((path) => {
      if (path.isImportDeclaration() && path.node.source.value === 'dotenv/config')
        return new Code('', [{ text: path.toString(), isImport: true }]);
      const code =
        path.isExpressionStatement() &&
        /^(?:require\(.)?dotenv/.test(path.toString()) &&
        source.of({ file, path, read: () => undefined });
      return code ? new Code('', [...code.needs, { text: code.text, isImport: false }], code.readsFlags) : [];
    }),
  );
}
