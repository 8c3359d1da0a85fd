import { ASSET_FILE, BUILT_IN_STYLESHEET, SCRIPT_FILE } from '../../shared/file-types';
import { isPlainObject } from '../../shared/schema';
import { toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Draft } from './draft';
import { LOADERS, packageOf, URL_LOADERS } from './loaders';
import { Code, codeIn, print, type Tree } from './print';

const CONDITIONS = ['test', 'include', 'exclude', 'resourceQuery', 'issuer'];
const UNDERSTOOD = [
  ...CONDITIONS,
  'use',
  'loader',
  'loaders',
  'options',
  'query',
  'type',
  'generator',
  'parser',
  'sideEffects',
  'enforce',
];
const URL_TYPES = ['asset', 'asset/resource'];
/** An asset module has no `default`, where file-loader's had. */
const REQUIRED_DEFAULT = /\brequire\([^()]*\.(?:png|jpe?g|gif|svg|webp)['"`]\)\.default/;

interface Use {
  name: string;
  options: Tree;
}

function usesOf(rule: Tree): Use[] {
  const listed =
    rule.use ?? rule.loaders ?? (rule.loader ? { loader: rule.loader, options: rule.options ?? rule.query } : []);
  return toArray(listed)
    .filter(Boolean)
    .flatMap((item) => {
      const { loader, options } = isPlainObject(item) ? item : { loader: item, options: undefined };
      return (typeof loader === 'string' ? loader.split('!') : [loader]).map((each) => {
        const [name, query] = packageOf(each).split('?') as [string, string?];
        const asked = [...new URLSearchParams(query)].map(([key, value]) => [key, value || true]);
        return { name, options: isPlainObject(options) ? options : (Object.fromEntries(asked) as Tree) };
      });
    });
}

/** The extensions that a rule's test takes, as far as it spells them. */
function extensionsOf({ test }: Tree): string[] {
  const patterns = toArray(test).filter((each) => each instanceof RegExp);
  const words = patterns.flatMap(
    ({ source }) => [source.replaceAll('?', ''), source.replace(/\w\?/g, '')].join(' ').match(/[a-z\d]{2,}/gi) ?? [],
  );
  const known = ['js', 'ts', 'css', 'scss', 'sass', 'less', 'jpg'];
  return [...new Set([...words, ...known])].filter((word) =>
    patterns.some((each) => [`a.${word}`, `a.module.${word}`].some((name) => name.search(each) >= 0)),
  );
}

const isReadByPreset = (extension: string): boolean =>
  [SCRIPT_FILE, BUILT_IN_STYLESHEET, /\.(?:vue|html?|json)$/].some((pattern) => pattern.test(`.${extension}`));

/** Whether css-loader takes more files for CSS modules than those named `*.module.*`. */
function takesAllAsModules(rule: Tree, uses: Use[]): boolean {
  const { modules } = uses.find(({ name }) => name === 'css-loader')?.options ?? {};
  if (!modules || modules === 'icss' || (isPlainObject(modules) && (modules.auto || modules.mode === 'icss')))
    return false;
  return ![rule.test, rule.include, rule.resourceQuery].some(
    (each) => each instanceof RegExp && /module(?!s)/.test(each.source),
  );
}

/** Works out what becomes of each of an old config's rules. */
export class RuleMover {
  constructor(
    private readonly carrier: Carrier,
    private readonly draft: Draft,
    /** Whether something outside the build knows emitted files by name. */
    private readonly fixedNames: boolean,
  ) {}

  /** Gives the rules that stay. */
  move(rules: unknown): unknown[] {
    return toArray(rules)
      .filter(isPlainObject)
      .flatMap((rule) => (rule.oneOf ? this.moveChoice(rule) : (this.moveOne(rule) ?? [])));
  }

  private conditions(rule: Tree): Tree {
    return Object.fromEntries(CONDITIONS.map((key) => [key, this.carrier.member(rule, key)]));
  }

  private moveChoice(rule: Tree): unknown[] {
    const branches = toArray(rule.oneOf).filter(isPlainObject);
    const last = branches.at(-1) ?? {};
    const takesTheRest = !rule.test && !last.test && !last.resourceQuery && this.givesUrls(last, usesOf(last));
    if (takesTheRest)
      this.carrier.account.left.add(
        `The rule${this.carrier.placeOf(last)} that gave a URL for any other file. List such files in "assets.include".`,
      );
    const kept = branches.slice(0, takesTheRest ? -1 : undefined).flatMap((branch) => this.moveOne(branch, rule) ?? []);
    return kept.length ? [{ ...this.conditions(rule), oneOf: kept }] : [];
  }

  private givesUrls(rule: Tree, uses: Use[]): boolean {
    return URL_TYPES.includes(rule.type as string) || uses.some(({ name }) => URL_LOADERS.includes(name));
  }

  private isUsual(rule: Tree, uses: Use[], extensions: string[]): boolean {
    if (!extensions.length || !Object.keys(rule).every((key) => UNDERSTOOD.includes(key))) return false;
    if (rule.resourceQuery && !/module|url/.test(String(rule.resourceQuery))) return false;
    if (!this.givesUrls(rule, uses))
      return (
        uses.length > 0 && (rule.type ?? 'javascript/auto') === 'javascript/auto' && extensions.every(isReadByPreset)
      );
    const name = (rule.generator as Tree | undefined)?.filename ?? uses[0]?.options.name;
    if (this.fixedNames && name && !/hash/.test(String(name))) return false;
    return (
      extensions.every((extension) => ASSET_FILE.test(`.${extension}`)) &&
      !(uses.length && this.carrier.site.find(REQUIRED_DEFAULT))
    );
  }

  private moveOne(rule: Tree, outer: Tree = {}): unknown {
    const { carrier, draft } = this;
    const uses = usesOf(rule);
    const extensions = extensionsOf(rule.test ? rule : outer);
    const files = extensions.map((extension) => `.${extension}`).join(' ') || 'some files';
    for (const { name } of uses) draft.used.add(name);

    const translated =
      this.isUsual(rule, uses, extensions) &&
      uses.every(({ name }) => LOADERS[name]) &&
      uses.map(({ name, options }) => LOADERS[name]!(options, carrier));
    if (!translated || translated.includes(undefined)) return carrier.verbatim(rule, `the rule for ${files}`);

    for (const options of translated) draft.set(options!);
    carrier.account.replaced.add(
      `the rule for ${files} (${uses.map(({ name }) => name).join(', ') || String(rule.type)})`,
    );
    if (!takesAllAsModules(rule, uses)) return undefined;
    const own = { ...this.conditions({ ...outer, ...rule }), use: new Code('styleLoaders({ modules: true })') };
    const code = new Code(
      `({ styleLoaders }) => (${print({ module: { rules: [own] } }, 70)})`,
      codeIn(own).flatMap(({ needs }) => needs),
    );
    draft.set({ fragments: { [`${extensions[0]}Modules`]: code } });
    carrier.account.carried.add(`CSS modules for ${files}`);
    return undefined;
  }
}
