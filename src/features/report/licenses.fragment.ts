import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineFragment } from '../../kit/fragment';
import { readPackage } from '../../shared/packages';
import { isFile } from '../../shared/util';
import { shippedPackages } from './packages';

const LICENCE_FILE = /^(?:(?:\w+-)?(?:un)?licen[cs]e|copying|notice|ofl)(?![a-z])(?!.*\.(?:[cm]?js|ts|json)$)/i;

/** The name that package.json gives, in today's form or an older one. */
function declaredIn(folder: string): string {
  const { license, licenses } = (isFile(join(folder, 'package.json')) ? readPackage(folder).json : {}) as Record<
    string,
    unknown
  >;
  return [license ?? licenses ?? []]
    .flat()
    .map((each) => String((each as { type?: string }).type ?? each))
    .join(' or ');
}

const textsIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => LICENCE_FILE.test(name) && isFile(join(folder, name)))
    .sort()
    .map((name) =>
      new TextDecoder()
        .decode(readFileSync(join(folder, name)))
        .replaceAll('\r\n', '\n')
        .trim(),
    );

export const licenses = defineFragment({
  name: 'licenses',
  config(_, { root, serve, format, bundler, onAssets }) {
    const writing = onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_ANALYSE, (compilation) => {
      const sections = shippedPackages(compilation).map(({ name, version, path }) => {
        const [declared, texts] = [declaredIn(join(root, path)), textsIn(join(root, path))];
        if (!texts.length) {
          const said = declared
            ? `Its package.json says ${declared}, and that is all that`
            : 'Nor does its package.json name a licence, which';
          compilation.warnings.push(
            new bundler.WebpackError(
              `${name} ${version} has no licence file. ${said} licenses.txt says. Ask its authors.`,
            ),
          );
        }
        return [`${name} ${version} (${declared || 'no licence named'})`, ...texts].join('\n\n');
      });
      const text = [...new Set(sections)].sort().join(`\n\n${'-'.repeat(80)}\n\n`);
      const name = format && format !== 'esm' ? `licenses.${format}.txt` : 'licenses.txt';
      compilation.emitAsset(name, new bundler.sources.RawSource(`${text}\n`));
    });
    return { plugins: serve ? [] : [writing] };
  },
});
