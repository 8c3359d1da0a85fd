// The bundlers name what a file imports `__WEBPACK_EXTERNAL_MODULE_react_useState__`. A reader expects `useState`.

import { posix } from 'node:path';
import type { ImportDeclaration, Token } from 'acorn';
import type { Asset, Compilation } from 'webpack';
import { textOf } from '../../../kit/compilation';
import { isScript } from '../../../shared/file-types';

const MADE_UP = /__(?:WEBPACK_EXTERNAL_MODULE|rspack_external)_/;

function wantedName({ source }: ImportDeclaration, specifier: ImportDeclaration['specifiers'][number]): string {
  const imported = 'imported' in specifier && 'name' in specifier.imported ? specifier.imported.name : 'default';
  if (imported !== 'default') return imported;
  const file = posix.parse(String(source.value).replace(/\/index\.\w+$/, '')).name;
  return `_${file.replace(/\W+(.?)/g, (_, letter: string) => letter.toUpperCase())}`;
}

function rename(compilation: Compilation, asset: Asset): void {
  const { parse, tokTypes, tokenizer } = require('acorn') as typeof import('acorn');
  const code = textOf(asset);
  const tokens: Token[] = [];
  const { body } = parse(code, { ecmaVersion: 'latest', sourceType: 'module', onToken: tokens });
  const imports = body.filter((node) => node.type === 'ImportDeclaration');
  const exported = body.flatMap((node) => (node.type === 'ExportNamedDeclaration' ? node.specifiers : []));
  const specifiers = [...imports.flatMap((node) => node.specifiers), ...exported];
  const outerNames = specifiers.flatMap((each) => {
    const outer = 'imported' in each ? each.imported : 'exported' in each && each.exported;
    return outer && outer.start !== each.local.start ? outer.start : [];
  });
  const textAt = ({ start, end }: Token): string => code.slice(start, end);
  const variables = tokens.filter(
    (token, index) =>
      token.type === tokTypes.name && tokens[index - 1]?.type !== tokTypes.dot && !outerNames.includes(token.start),
  );

  const taken = new Set([...variables.map(textAt), 'arguments', 'await', 'eval', 'let', 'static', 'yield']);
  const isFree = (name: string): boolean =>
    !taken.has(name) && tokenizer(name, { ecmaVersion: 'latest' }).getToken().type === tokTypes.name;
  const names = new Map<string, string>();
  for (const node of imports)
    for (const specifier of node.specifiers.filter(({ local }) => MADE_UP.test(local.name))) {
      const wanted = wantedName(node, specifier);
      let name = wanted;
      for (let count = 1; !isFree(name); count++) name = `${wanted}$${count}`;
      taken.add(name);
      names.set(specifier.local.name, name);
    }

  const edited = new compilation.compiler.webpack.sources.ReplaceSource(asset.source);
  for (const token of variables) {
    const name = names.get(textAt(token));
    if (!name) continue;
    const specifier = specifiers.find(({ local }) => local.start === token.start);
    const isTwice =
      specifier && code.slice(specifier.start, specifier.end).replace(textAt(token), name) === `${name} as ${name}`;
    const { start, end } = isTwice ? specifier : token;
    edited.replace(start, end - 1, name);
  }
  compilation.updateAsset(asset.name, edited);
}

export function nameImports(compilation: Compilation): void {
  for (const asset of compilation.getAssets())
    if (isScript(asset.name) && asset.info.javascriptModule && MADE_UP.test(textOf(asset))) rename(compilation, asset);
}
