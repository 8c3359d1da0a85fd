// The last steps of writing a config: its imports, and the comment on what was not moved.

import { isEsModule, type Bundler, type Format } from '../plan';
import { codeIn, printCalls, quote, type Call, type Code, type Import } from './print';
import { inserting, parseSource, rewrite, type Source } from '../source/parse';
import { exportOf } from '../source/sites';

export interface Finish {
  format: Format;
  bundler: Bundler;
  left: Iterable<string>;
  /** What was put into the text, and may need imports. */
  calls: (Call | Code)[];
}

export const exporting = (format: Format): string => (format === 'cjs' ? 'module.exports =' : 'export default');

const comment = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(/(.{1,105})(?: |$)|(\S+) ?/g, (_, line: string, word: string) => `//   ${line ?? word}\n`)
    .replace('//  ', '// -');

export function finishConfig(source: Source, { format, bundler, left, calls }: Finish): string {
  const { scope } = source.program;
  const own: Import = [
    scope.hasGlobal('merge') ? '{ createConfig, merge }' : '{ createConfig }',
    bundler === 'rspack' ? 'webpack-prefab/rspack' : 'webpack-prefab',
  ];
  // An ES module has no `require` until it makes one.
  const lacksRequire = isEsModule(format) && scope.hasGlobal('require');
  const wanted: Import[] = [
    ...codeIn(calls).flatMap(({ imports }) => imports),
    ...(lacksRequire ? [['{ createRequire }', 'node:module'] as Import] : []),
  ];
  const lines = [own, ...wanted.filter(([names]) => !scope.hasBinding(/\w+/.exec(names)![0]))].map(([names, from]) =>
    format === 'cjs' ? `const ${names} = require(${quote(from)});\n` : `import ${names} from ${quote(from)};\n`,
  );
  const head = [...new Set(lines)].join('') + (lacksRequire ? 'const require = createRequire(import.meta.url);\n' : '');

  const [first] = source.program.node.body;
  const importsFirst = /^(?:import\b|.*\brequire\()/.test(source.text.slice(first!.start!));
  // A comment right above a statement stays with it, unless it is about the file.
  const startOf = ({ start, leadingComments }: NonNullable<typeof first>): number =>
    leadingComments?.find(
      (each) =>
        !/\n\n|eslint-(?:disable\s|env)|@ts-(?:no)?check|licen[cs]e|copyright/i.test(
          source.text.slice(each.start, start!),
        ),
    )?.start ?? start!;
  const notMoved = [...left].length ? `// Not moved from the old build:\n${[...left].map(comment).join('')}` : '';
  const text = rewrite(source.text, [
    inserting(startOf(first!), head + (importsFirst ? '' : '\n')),
    inserting(startOf((exportOf(source)?.statement.node ?? first) as NonNullable<typeof first>), notMoved),
  ]).trimStart();
  // Rspack has webpack's own plugins under the same names.
  const forRspack = text
    .replace(/(?<=(?:require\(|from )['"])webpack(?=['"])/g, '@rspack/core')
    .replace(/(?<![.\w])env(\??)\.WEBPACK_/g, 'env$1.RSPACK_');
  return `${(bundler === 'rspack' ? forRspack : text).trimEnd()}\n`;
}

/** A config that has these calls and nothing else. */
export function plainConfig(given: Call | Call[], finish: Omit<Finish, 'calls'>): string {
  const calls = [given].flat();
  const text = `${exporting(finish.format)} ${printCalls(calls)};\n`;
  return finishConfig(parseSource('webpack.config.ts', text), { ...finish, calls });
}
