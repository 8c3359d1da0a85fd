// Bundles a source with the packages that it requires, and heads the result with their licences.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file ? readFileSync(`${folder}/${file}`, 'utf8') : `Licence: ${license}`;
  return `/*! Contains ${name} ${version}.\n\n${text.trim().replaceAll('*/', '* /')}\n*/\n`;
}

export function bundle(source, outfile) {
  const { metafile, outputFiles } = buildSync({
    entryPoints: [source],
    bundle: true,
    platform: 'node',
    metafile: true,
    write: false,
  });
  const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []));
  writeFileSync(outfile, [...folders].sort().map(notice).join('') + outputFiles[0].text);
}
