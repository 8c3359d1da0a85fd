// tsc checks no types while any file has a syntax error, even a declaration file that is only newer than itself.
// This program prints the type errors all the same, as tsc would. Its arguments are TypeScript's folder and a tsconfig.

import type TypeScript from 'typescript';

const [folder, tsconfig] = process.argv.slice(2) as [string, string];
const ts = require(folder) as typeof TypeScript;
const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => process.exit(1) };
const { fileNames, options, projectReferences } = ts.getParsedCommandLineOfConfigFile(
  tsconfig,
  { noEmit: true },
  host,
)!;
const program = ts.createProgram({ rootNames: fileNames, options, projectReferences });
const own = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('/node_modules/'));

process.stdout.write(
  ts.formatDiagnostics(
    own.flatMap((file) => program.getSemanticDiagnostics(file)),
    { getCanonicalFileName: (name) => name, getCurrentDirectory: () => process.cwd(), getNewLine: () => '\n' },
  ),
);
