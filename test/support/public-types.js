const { join } = require('node:path');
const ts = require('typescript');

/** The package's exported names, and every option under `Options` with its default, as the built types declare them. */
function readPublicTypes() {
  const entry = join(__dirname, '../../dist/src/index.d.ts');
  const program = ts.createProgram([entry], {
    strict: true,
    module: ts.ModuleKind.Node20,
    types: [],
    skipLibCheck: true,
  });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  const declared = (name) =>
    checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(exported.find((symbol) => symbol.name === name)));
  const isOurs = (symbol) =>
    symbol.declarations?.some((node) => !node.getSourceFile().fileName.includes('node_modules'));

  const optionsOf = (type, prefix) =>
    (type.isUnion() ? type.types : [type])
      .flatMap((part) => part.getProperties().filter(isOurs))
      .flatMap((symbol) => {
        const comment = symbol.declarations[0].jsDoc?.at(-1).getText() ?? '';
        const own = { path: prefix + symbol.name, documented: comment.includes('@default') };
        // A host takes a whole layer again.
        return prefix === 'hosts.' ? own : [own, ...optionsOf(checker.getTypeOfSymbol(symbol), `${own.path}.`)];
      });

  return {
    names: exported.map((symbol) => symbol.name).sort(),
    context: declared('Context')
      .getProperties()
      .map((symbol) => symbol.name),
    options: optionsOf(declared('Options'), ''),
  };
}

module.exports = { readPublicTypes };
