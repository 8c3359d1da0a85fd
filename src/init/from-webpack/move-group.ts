// Makes a new config of an old one's own text: what the preset does is taken out, and the rest is merged on top of it.
//
//   { entry: './app.js', module: { rules: [babel] }, resolve }   ->   merge(createConfig({ entry: './app.js' }), { resolve })
//
// The config is run once for each script, to learn which values come from which place in the text. A place is cut only if every
// script can do without it.

import { readFileSync } from 'node:fs';
import type { NodePath } from '@babel/core';
import { plainError } from '../../shared/errors';
import { isPlainObject } from '../../shared/schema';
import { NODE_MODULES, relativePath, toArray, type Edit } from '../../shared/util';
import { Carrier, isSpelledOut } from './carrier';
import { finishConfig } from '../write/config-file';
import { Cuts } from './cuts';
import { combine, Draft } from './draft';
import { Evaluator } from '../read/evaluate';
import type { Group, Run } from '../read/groups';
import { habitsOf, moveConfig } from './move-config';
import { Account, addAccount, type Site } from '../plan';
import { print, printCall, type Call, type Tree } from '../write/print';
import { impliedMode, type Invocation, type Rewrite } from '../read/scripts';
import { Flattener } from '../source/flatten';
import { Notes } from '../source/notes';
import {
  inserting,
  localImports,
  marginOf,
  parseSource,
  reindent,
  rewrite,
  textOf,
  type Source,
} from '../source/parse';
import { withMovedRequests } from '../source/relocate';
import { exportOf, sitesIn } from '../source/sites';
import { sweep } from '../source/sweep';
import { webpackMerge } from '../read/stand-ins';
import { unseenVariables } from '../read/unseen';

export interface Moved {
  text: string;
  rewrites: Map<Invocation, Rewrite>;
  /** The old files whose text is now in the new one. */
  joined: string[];
  used: Set<string>;
  renames: boolean;
  account: Account;
}

export interface Circumstances {
  site: Site;
  group: Group;
  /** The path that a file of the project will have. */
  moved(file: string): string;
  cautious: boolean;
}

/** One config that one script gets, with the expression that gave it. */
interface Item {
  run: Run;
  place: NodePath;
  /** Its position, where that expression gave a list. */
  index: number | undefined;
  config: Tree;
}

type Worked = Item & { carrier: Carrier; cuts: Cuts; draft: Draft };

/** Whether a file holds part of a config, rather than a plugin, a loader or some values. */
function holdsConfig(file: string, seen = new Set<string>()): boolean {
  if (!/\.[cm]?[jt]s$/.test(file) || NODE_MODULES.test(file) || seen.has(file)) return false;
  const text = readFileSync(file, 'utf8');
  if (/\bapply\s*\(\s*\w*ompiler|^export\s+(?:\*|\{[^}]*\}\s*from)/m.test(text)) return false;
  const isPart = /-loader|Plugin\b|\b(?:rules|entry|devServer|plugins|mode)\b\s*[:,=]/.test(text);
  return isPart || localImports(file, text).some((each) => holdsConfig(each, seen.add(file)));
}

/** Runs the text for each script. Nothing where some config comes from an expression that cannot be merged where it stands. */
async function readItems(
  evaluator: Evaluator,
  runs: Run[],
  notes: Notes,
  places: NodePath[],
): Promise<Item[] | undefined> {
  const items: Item[] = [];
  for (const run of runs) {
    notes.seen.clear();
    const { configs } = await evaluator.evaluate(run.file, run.invocation, {
      notes,
      globals: { preset: { mode: run.mode }, merge: webpackMerge },
    });
    const own = places.flatMap((place) => {
      const value = notes.seen.get(place);
      return toArray(value).map((config, index) => ({
        run,
        place,
        index: Array.isArray(value) ? index : undefined,
        config: config as Tree,
      }));
    });
    if (own.length !== configs.length || !own.every(({ config }) => isPlainObject(config))) return undefined;
    items.push(...own);
  }
  return items;
}

/** An export that is a promise, or a function from elsewhere, is put in a function that waits for it. */
function awaitingExport(source: Source, { runs }: Group): Source {
  const { value } = exportOf(source)!;
  const call = runs[0]!.isFunction ? `(${textOf(source, value)})(env, argv)` : textOf(source, value);
  const text = `async (env, argv) => await ${call}`;
  return parseSource(source.path, rewrite(source.text, [{ start: value.node.start!, end: value.node.end!, text }]));
}

/** Where the old config works out its mode in a way that the preset would not, that code chooses the preset. */
function modeCode({ site }: Circumstances, all: Worked[]): unknown {
  const [{ carrier, config }] = all as [Worked];
  const source = carrier.sourceOf(config, 'mode');
  const unlike = all.filter(
    ({ run }) => !run.invocation.args.includes('--mode') && run.mode !== impliedMode(run.invocation, site.bundler),
  );
  const says = all.every(
    (each) => each.config.mode === each.run.mode && each.carrier.sourceOf(each.config, 'mode') === source,
  );
  if (!source || !unlike.length || !says) return undefined;
  // A script can be given a flag, which leaves the other presets within reach. A program cannot.
  return isSpelledOut(source) && !unlike.some(({ run }) => run.invocation.own) ? undefined : carrier.lift(source);
}

/** Works on each config, and again for as long as two of them disagree on what can go. */
function workOut({ site, cautious }: Circumstances, notes: Notes, items: Item[]): { all: Worked[]; renames: boolean } {
  const habits = items.map(({ place, index }) => {
    const alike = items.filter((other) => other.place === place && other.index === index);
    const built = alike.filter(({ run }) => run.mode === 'production');
    return habitsOf(
      site,
      (built.length ? built : alike).map(({ config }) => config),
    );
  });
  for (const refused = new Set<NodePath>(); ;) {
    const all = items.map((item, at): Worked => {
      const { run, config } = item;
      const [carrier, cuts] = [new Carrier(site, notes, item.place), new Cuts(notes, config, refused, cautious)];
      const draft = new Draft(run.invocation, run.mode);
      moveConfig(carrier, cuts, draft, config, habits[at]!);
      cuts.take(config, 'mode');
      if (run.hasNoMode) draft.set({ minify: false, fragments: { noMode: { optimization: { nodeEnv: false } } } });
      return { ...item, carrier, cuts, draft };
    });
    const disputed = Cuts.disputed(
      all.map(({ cuts }) => cuts),
      notes,
    );
    if (!disputed.length) return { all, renames: !cautious && habits.some(({ fixedNames }) => !fixedNames) };
    for (const place of disputed) refused.add(place);
  }
}

/** The edits that merge one expression onto the preset. `calls` has one for each config of a list. */
function merging(source: Source, place: NodePath, calls: Call[], isList: boolean, isPair: boolean): Edit[] {
  const { start, end } = place.node;
  const step = /^(?:\t| {2,4})(?=\w)/m.exec(source.text)?.[0] ?? '  ';
  const inPlace = (text: string): string =>
    reindent(text, (margin) => marginOf(source, place) + margin.replaceAll('  ', step));
  const [first, ...others] = calls.map(printCall);
  if (isPair) {
    const declaration = inserting(exportOf(source)!.statement.node.start, `const preset = ${first};\n\n`);
    return [declaration, inserting(start, 'merge(preset, '), inserting(end, ')')];
  }
  if (!isList) return [inserting(start, `merge(${inPlace(first!)}, `), inserting(end, ')')];
  const alike = others.every((text) => text === first);
  const preset = alike ? first! : `createConfig(${print(calls.map(({ options }) => options))}[index])`;
  const bare = place.isIdentifier() || place.isCallExpression() || place.isArrayExpression();
  const mapping = `.map((config${alike ? '' : ', index'}) => merge(${inPlace(preset)}, config))`;
  return [inserting(start, bare ? '' : '('), inserting(end, (bare ? '' : ')') + mapping)];
}

async function moveJoining(
  circumstances: Circumstances,
  joins: (file: string) => boolean,
): Promise<Moved & { needed: Set<string> }> {
  const { site, group, moved } = circumstances;
  const { files, runs, format, target } = group;
  const isPair = files.length > 1;
  const flattener = new Flattener({ path: target, format }, joins);
  const areFunctions = files.map((file) => runs.find((run) => run.file === file)!.isFunction);
  let source = parseSource(target, isPair ? flattener.pair(files, areFunctions) : flattener.single(files[0]!));
  const unreadable = plainError(
    `${relativePath(site.root, files[0]!)} exports its config in a way that init cannot follow.`,
  );
  if (!exportOf(source)) throw unreadable;

  const evaluator = new Evaluator(site);
  const read = async (): Promise<[Notes, NodePath[], Item[] | undefined]> => {
    const places = sitesIn(exportOf(source)!.value);
    const notes = new Notes(source, places);
    return [notes, places, await readItems(evaluator, runs, notes, places)];
  };
  let [notes, places, items] = await read();
  if (!items) {
    source = awaitingExport(source, group);
    [notes, places, items] = await read();
  }
  if (!items) throw unreadable;

  const { all, renames } = workOut(circumstances, notes, items);
  const env = places.length === 1 ? modeCode(circumstances, all) : undefined;
  const keys = all.filter(
    (item, at) => at === all.findIndex(({ place, index }) => place === item.place && index === item.index),
  );
  const { calls, presetOf } = combine(
    keys.map((key) =>
      all.filter(({ place, index }) => place === key.place && index === key.index).map(({ draft }) => draft),
    ),
  );
  const choosesMode = Boolean(env) && !presetOf.size;
  if (choosesMode) for (const call of calls) call.options = { env, ...call.options };

  const cuts = Cuts.edits(
    all.map((each) => each.cuts),
    notes,
  );
  const merges = places.flatMap((place) => {
    const own = calls.filter((_, at) => keys[at]!.place === place);
    const isList = keys.some((key) => key.place === place && key.index !== undefined);
    // A branch that no script takes is treated like the first.
    return merging(source, place, own.length ? own : calls.slice(0, 1), isList, isPair);
  });
  const swept = withMovedRequests(sweep(source, rewrite(source.text, [...cuts, ...merges])), moved);

  const account = new Account();
  for (const { carrier } of all) addAccount(account, carrier.account);
  for (const line of unseenVariables(
    evaluator,
    swept,
    runs.map(({ invocation }) => invocation),
  ))
    account.left.add(line);
  const name = relativePath(site.root, target);
  const rewriteOf = ({ invocation, mode }: Run): Rewrite => ({
    mode: choosesMode && !invocation.args.includes('--mode') ? undefined : mode,
    preset: presetOf.get(invocation),
    config: /^(?:web|rs)pack\.config\.\w+$/.test(name) ? undefined : name,
  });
  return {
    text: finishConfig(swept, { format, bundler: site.bundler, left: account.left, calls }),
    rewrites: new Map(runs.map((run) => [run.invocation, rewriteOf(run)])),
    joined: flattener.files,
    needed: flattener.filesAt([...cuts.map(({ end }) => end - 2), ...all.flatMap(({ carrier }) => carrier.lifted)]),
    used: new Set(all.flatMap(({ draft }) => [...draft.used])),
    renames,
    account,
  };
}

/** The files that nothing is taken from stay where they are, and are imported as before. */
export async function moveGroup(circumstances: Circumstances): Promise<Moved> {
  const { files, format } = circumstances.group;
  const isAlike = (file: string): boolean => format !== 'cjs' || !parseSource(file, readFileSync(file, 'utf8')).esm;
  const candidate = (file: string): boolean =>
    holdsConfig(file) && isAlike(file) && (format.endsWith('ts') || !file.endsWith('ts'));
  const whole = await moveJoining(circumstances, candidate);
  const isNeeded = (file: string): boolean => whole.needed.has(file) || files.includes(file);
  return whole.joined.every(isNeeded) ? whole : moveJoining(circumstances, (file) => candidate(file) && isNeeded(file));
}
