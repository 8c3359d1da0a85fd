import { ASSET_FILE, BUILT_IN_STYLESHEET, SCRIPT_FILE } from '../../shared/file-types';
import { isPlainObject } from '../../shared/schema';
import { toArray } from '../../shared/util';
import type { Carrier } from './carrier';
import type { Cuts } from './cuts';
import type { Draft } from './draft';
import { LOADERS, packageOf, URL_LOADERS } from './loaders';
import { Code, codeIn, print, type Tree } from '../write/print';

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

/** A rule, or one branch of a `oneOf`. */
interface Leaf {
  rule: Tree;
  outer: Tree | undefined;
  uses: Use[];
  extensions: string[];
  /** What says the same, if anything does. */
  options?: Tree[];
}

const describe = (extensions: string[]): string => extensions.map((each) => `.${each}`).join(' ') || 'some files';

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

/** Takes out the rules whose job the preset does. */
export class RuleMover {
  /** The loaders of the rules that stay. */
  readonly keptLoaders = new Set<string>();
  replacesStyles = false;

  constructor(
    private readonly carrier: Carrier,
    private readonly cuts: Cuts,
    private readonly draft: Draft,
    /** Whether the config keeps its own html-webpack-plugin, whose templates go through the rules. */
    private readonly ownPages: boolean,
  ) {}

  move(given: unknown): void {
    const rules = toArray(given).filter(isPlainObject);
    const leaves = rules.flatMap((rule) =>
      rule.oneOf
        ? toArray(rule.oneOf)
            .filter(isPlainObject)
            .map((branch) => this.read(branch, rule))
        : this.read(rule),
    );
    // A rule that stays replaces the built-in one, so the others for its files must stay with it.
    const stacksOn = (leaf: Leaf, other: Leaf): boolean =>
      !other.options &&
      !other.rule.enforce &&
      !other.rule.resourceQuery &&
      !(leaf.outer && leaf.outer === other.outer) &&
      other.extensions.some((extension) => isReadByPreset(extension) && leaf.extensions.includes(extension));
    const stays = (leaf: Leaf): boolean => !leaf.options || leaves.some((other) => stacksOn(leaf, other));
    for (const leaf of leaves) {
      // A branch for whatever is left would take the files of those that go.
      const beforeCatchAll = leaves.some(
        (other) => leaf.outer && other.outer === leaf.outer && stays(other) && !other.rule.test,
      );
      if (stays(leaf) || beforeCatchAll) this.keep(leaf);
      else this.replace(leaf);
    }
  }

  private read(rule: Tree, outer?: Tree): Leaf {
    const uses = usesOf(rule);
    const extensions = extensionsOf(rule.test ? rule : (outer ?? {}));
    for (const { name } of uses) this.draft.used.add(name);
    const leaf = { rule, outer, uses, extensions };
    const known = this.isUsual(leaf) && uses.every(({ name }) => LOADERS[name]) && this.cuts.canDrop(rule);
    const options =
      known &&
      this.carrier.attempt(() => [
        ...uses.map((use) => LOADERS[use.name]!(use.options, this.carrier)),
        this.modules(leaf),
      ]);
    return { ...leaf, options: options && !options.includes(undefined) ? (options as Tree[]) : undefined };
  }

  private isUsual({ rule, uses, extensions }: Leaf): boolean {
    if (!extensions.length || !Object.keys(rule).every((key) => UNDERSTOOD.includes(key))) return false;
    if (rule.resourceQuery && !/module|url/.test(String(rule.resourceQuery))) return false;
    if (this.ownPages && extensions.includes('html')) return false;
    if (!URL_TYPES.includes(rule.type as string) && !uses.some(({ name }) => URL_LOADERS.includes(name)))
      return (
        uses.length > 0 && (rule.type ?? 'javascript/auto') === 'javascript/auto' && extensions.every(isReadByPreset)
      );
    const name = (rule.generator as Tree | undefined)?.filename ?? uses[0]?.options.name;
    if (name && !/hash/.test(String(name))) return false;
    return (
      extensions.every((extension) => ASSET_FILE.test(`.${extension}`)) &&
      !(uses.length && this.carrier.site.find(REQUIRED_DEFAULT))
    );
  }

  /** A fragment for CSS modules that are not named `*.module.*`. */
  private modules({ rule, outer, uses, extensions }: Leaf): Tree {
    if (!takesAllAsModules(rule, uses)) return {};
    const conditions = CONDITIONS.map((key) => [key, this.carrier.member({ ...outer, ...rule }, key)]);
    const own = { ...(Object.fromEntries(conditions) as Tree), use: new Code('styleLoaders({ modules: true })') };
    const text = `({ styleLoaders }) => (${print({ module: { rules: [own] } })})`;
    const name = `${extensions[0]}Modules`;
    const again = (this.draft.options.fragments as Tree | undefined)?.[name] ? '2' : '';
    return {
      fragments: {
        [name + again]: new Code(
          text,
          codeIn(own).flatMap(({ imports }) => imports),
        ),
      },
    };
  }

  private keep({ uses, extensions }: Leaf): void {
    for (const { name } of uses) this.keptLoaders.add(name);
    this.carrier.account.carried.add(`the rule for ${describe(extensions)}`);
  }

  private replace({ rule, uses, extensions, options }: Leaf): void {
    this.cuts.drop(rule);
    for (const each of options!) this.draft.set(each);
    this.replacesStyles ||= uses.some(({ name }) => name === 'css-loader');
    const how = uses.map(({ name }) => name).join(', ') || String(rule.type);
    this.carrier.account.replaced.add(`the rule for ${describe(extensions)} (${how})`);
  }
}
