import { presets } from '../../config/env';
import { overlay } from '../../shared/overlay';
import { isPlainObject } from '../../shared/schema';
import type { Mode } from '../../shared/targets';
import { print, pruned, type Call, type Tree } from '../write/print';
import type { Invocation } from '../read/scripts';

/** One call of `createConfig` as one script needs it, while it is being worked out. */
export class Draft {
  options: Tree = {};
  /** The loaders and plugins that the old config had, by name. */
  readonly used = new Set<string>();

  constructor(
    readonly run: Invocation,
    readonly mode: Mode,
  ) {}

  set(options: Tree): void {
    this.options = overlay(this.options, options);
  }
}

/** Of these, what all of production sets is meant for every build. */
const FOR_ALL = ['outDir', 'typeCheck', 'clean', 'copy', 'scripts', 'css', 'assets', 'splitting', 'fragments', 'html'];
const MODES = ['production', 'development'] as const;
const same = (a: unknown, b: unknown): boolean => print(a) === print(b);

/** What all trees share, then the rest of each. */
function split(given: Tree[]): Tree[] {
  const trees = given.map(pruned);
  const parts: Tree[] = [{}, ...trees.map(() => ({}))];
  for (const key of new Set(trees.flatMap(Object.keys))) {
    const all = trees.map((tree) => tree[key]);
    let values: unknown[] = [undefined, ...all];
    if (all.every((each) => same(each, all[0]))) values = [all[0]];
    else if (all.every(isPlainObject) && key !== 'entry') values = split(all);
    values.forEach((value, index) => (parts[index]![key] = value));
  }
  return parts.map(pruned);
}

/**
 * One call for each list of drafts, with the differences between the modes under `envs`. A script that needs more than
 * its mode says gets a preset of its own.
 */
export function combine(lists: Draft[][]): { calls: Call[]; presetOf: Map<Invocation, string> } {
  const divided = lists.map((drafts) =>
    MODES.flatMap((mode) => {
      const ofMode = drafts.filter((draft) => draft.mode === mode);
      const [shared, ...rests] = split(ofMode.map(({ options: { devServer: _, ...options } }) => options));
      return ofMode.length
        ? { mode, shared: shared!, rests: new Map(ofMode.map(({ run }, index) => [run, rests[index]!])) }
        : [];
    }),
  );
  const presetOf = new Map<Invocation, string>();
  const named = new Map<string, { name: string; run: Invocation; mode: Mode }>();
  for (const { run, mode } of lists.flat()) {
    const own = divided.flat().map(({ rests }) => print(rests.get(run) ?? {}));
    if (own.every((text) => text === '{}')) continue;
    const name = run.script.replace(/[^\w:-]/g, '-') + (presets.has(run.script) ? '-script' : '');
    const isTaken = [...named.values()].some((each) => each.name === name);
    if (!named.has(mode + own)) named.set(mode + own, { name: isTaken ? name + named.size : name, run, mode });
    presetOf.set(run, named.get(mode + own)!.name);
  }

  const calls = divided.map((modes, index) => {
    const [built, served] = modes.map(({ shared }) => shared);
    for (const key of served ? FOR_ALL : []) served![key] = overlay(built![key], served![key]);
    const [all, ...ofModes] = split(modes.map(({ shared }) => shared));
    const envs: Tree = pruned(Object.fromEntries(modes.map(({ mode }, at) => [mode, ofModes[at]])));
    for (const { name, run, mode } of named.values()) {
      const rest = modes.find((each) => each.mode === mode)?.rests.get(run);
      envs[name] = { extends: mode, ...rest };
    }
    const devServer = lists[index]!.reduce<unknown>(
      (merged, { options }) => overlay(merged, options.devServer),
      undefined,
    );
    return { options: pruned({ ...all, devServer, envs }) };
  });
  return { calls, presetOf };
}
