// A stylesheet is built by running it, and its URLs are then resolved against a made-up base. That takes the host out of
// `//cdn.example/`, and moves `/cdn/` or `images/` elsewhere. So the `generator.publicPath` of a user's rule goes through the build
// as a full URL, and is put back in the finished files:  //cdn.example/  ->  https://as-given.invalid/2f2f/cdn.example/

import type { Compilation, Compiler } from 'webpack';
import { replaceIn } from '../../engine/replace';
import { onAssets } from '../../kit/compilation';
import { wayToRoot } from '../../kit/loader';
import { isRule } from '../../kit/rules';
import { isCss, isScript } from '../../shared/file-types';

const MARKED = /https:\/\/as-given\.invalid\/([\da-f]*)\//g;

const marked = (path: string): string =>
  /^(?:\w+:|auto$)/.test(path)
    ? path
    : path.replace(/^[./]*/, (start) => `https://as-given.invalid/${Buffer.from(start).toString('hex')}/`);

function putBack(compilation: Compilation, isWanted: (name: string) => boolean): void {
  for (const { name, source } of compilation.getAssets().filter((asset) => isWanted(asset.name))) {
    const edited = replaceIn(compilation.compiler, source, MARKED, ([, hex]) => {
      const start = Buffer.from(hex!, 'hex').toString();
      // `images/` is meant from the page, and `../` from the stylesheet.
      return isCss(name) && /^(?:\.\/)?$/.test(start) ? wayToRoot(name) : start;
    });
    if (edited !== source) compilation.updateAsset(name, edited);
  }
}

export class OwnPublicPathsPlugin {
  apply(compiler: Compiler): void {
    const { module } = compiler.options;
    let found = false;
    function change<Generator extends object>(generator: Generator): Generator {
      const given = (generator as { publicPath?: string | ((...data: unknown[]) => string) }).publicPath;
      if (given === undefined) return generator;
      found = true;
      const publicPath = typeof given === 'string' ? marked(given) : (...data: unknown[]) => marked(given(...data));
      return { ...generator, publicPath };
    }
    const visit = <Rule>(rule: Rule): Rule => {
      if (!isRule(rule)) return rule;
      const { generator, rules, oneOf } = rule;
      return {
        ...rule,
        ...(generator && { generator: change(generator) }),
        ...(rules && { rules: rules.map(visit) }),
        ...(oneOf && { oneOf: oneOf.map(visit) }),
      };
    };
    module.rules = module.rules.map(visit);
    for (const type of ['asset', 'asset/resource'] as const) module.generator[type] &&= change(module.generator[type]);
    if (!found) return;
    onAssets(compiler, 'ownPublicPaths', (compilation) =>
      putBack(compilation, (name) => isCss(name) || isScript(name)),
    );
    onAssets(compiler, 'sourceNames', (compilation) => putBack(compilation, (name) => name.endsWith('.html')));
  }
}
