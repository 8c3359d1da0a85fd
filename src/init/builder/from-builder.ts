// Moves a config that is written as calls of a builder. The calls become options, and the rest of the file stays as it is.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { NodePath } from '@babel/core';
import { lineAt } from '../../shared/errors';
import type { Mode } from '../../shared/targets';
import { relativePath, type Edit } from '../../shared/util';
import { Carrier, variablesIn } from '../from-webpack/carrier';
import { exporting, finishConfig } from '../write/config-file';
import { combine, Draft } from '../from-webpack/draft';
import { Evaluator, type Evaluated } from '../read/evaluate';
import { configName } from '../read/old-config';
import { formatOf } from '../write/packages';
import { Account, addAccount, type Site } from '../plan';
import { print, printCalls, type Code } from '../write/print';
import type { RecordedCall } from './recorder';
import type { Invocation, Rewrite } from '../read/scripts';
import { Notes } from '../source/notes';
import {
  bindingOf,
  inserting,
  keyOf,
  nodesIn,
  parseSource,
  removing,
  replacing,
  rewrite,
  textOf,
  type Binding,
  type Source,
} from '../source/parse';
import { relocate } from '../source/relocate';
import { exportOf } from '../source/sites';
import { changedBy, sweep } from '../source/sweep';
import { unseenVariables } from '../read/unseen';

export interface Builder {
  /** The package that the config imports. */
  name: string;
  modeOf(run: Invocation): Mode;
  /** The stand-in for one run. */
  standIn(notes: Notes, run: Invocation, calls: RecordedCall[]): unknown;
  /** Fills a draft for each config that a run made, and gives the layer that goes before its options. */
  move(carrier: Carrier, newDraft: () => Draft, evaluated: Evaluated, calls: RecordedCall[], loops: Loops): Code[];
  /** The methods that add an entry, given its name and its source. */
  addsEntry?: RegExp;
}

/** The loops that add entries, and stay as code. */
export interface Loops {
  /** The variable that they fill. */
  name: string | undefined;
  has(path: NodePath | undefined): boolean;
}

export interface MovedBuilder {
  /** The new config's path from the root. */
  name: string;
  text: string;
  rewriteOf(run: Invocation): Rewrite;
  used: Set<string>;
  account: Account;
}

const LOOP_ENTRIES = 'foundEntries';

/** The builder's own variable, and each that is made of it or changed along with it. */
function builderVariables({ program }: Source, name: string): Set<Binding> {
  const imports = (binding: Binding): boolean =>
    new RegExp(`['"]${name}(?:/[^'"]*)?['"]`).test(String(binding.path.getStatementParent()));
  const gone = new Set(Object.values(program.scope.bindings).filter(imports));
  for (let size = 0; size < gone.size;) {
    size = gone.size;
    for (const statement of program
      .get('body')
      .filter((each) => variablesIn(each).some((binding) => gone.has(binding)))) {
      for (const own of Object.keys(statement.getOuterBindingIdentifiers())) gone.add(program.scope.getBinding(own)!);
      for (const changed of nodesIn(statement).map(changedBy)) if (changed?.scope === program.scope) gone.add(changed);
    }
  }
  return gone;
}

/** The calls in a statement, if it is a loop that does nothing with the builder but add entries. */
function entryCalls(statement: NodePath, gone: Set<Binding>, addsEntry: RegExp | undefined): NodePath[] {
  const uses = nodesIn(statement).filter((path) => path.isReferencedIdentifier() && gone.has(bindingOf(path)!));
  const calls = uses.map((use) => use.parentPath!.parentPath!);
  const isAdding = (call: NodePath): boolean =>
    call.isCallExpression() &&
    call.key !== 'object' &&
    call.node.arguments.length === 2 &&
    Boolean(addsEntry?.test(keyOf(call.get('callee')) ?? ''));
  const isLoop = statement.isLoop() || /\.(?:forEach|map)\(/.test(String(statement));
  return isLoop && !statement.isDeclaration() && calls.every(isAdding) ? calls : [];
}

export async function moveBuilder(
  site: Site,
  file: string,
  runs: Invocation[],
  builder: Builder,
): Promise<MovedBuilder> {
  const old = parseSource(file, readFileSync(file, 'utf8'));
  const format = formatOf(site, old);
  const name = configName(site, format);
  const path = join(site.root, name);
  const relocated = rewrite(old.text, relocate(old, { path, format }));
  const source = parseSource(path, exportOf(old) ? relocated : `${relocated.trimEnd()}\n\n${exporting(format)} {};\n`);
  const exported = exportOf(source)!;
  const gone = builderVariables(source, builder.name);
  const usesBuilder = (each: NodePath): boolean =>
    each === exported.statement ||
    [...gone].some((binding) => each === binding.path.getStatementParent()) ||
    variablesIn(each).some((binding) => gone.has(binding)) ||
    nodesIn(each).some((inner) => gone.has(changedBy(inner)!));
  const statements = source.program.get('body').filter(usesBuilder);
  const inLoops = new Map(statements.map((each) => [each, entryCalls(each, gone, builder.addsEntry)]));
  const loopCalls = [...inLoops.values()].flat();
  const loops = {
    name: loopCalls.length ? LOOP_ENTRIES : undefined,
    has: (part?: NodePath) => loopCalls.includes(part?.parentPath as NodePath),
  };

  const [evaluator, notes, account] = [new Evaluator(site), new Notes(source), new Account()];
  const lists: Draft[][] = [];
  let [layers, isList] = [[] as Code[], false];
  for (const run of runs) {
    const calls: RecordedCall[] = [];
    const fakes = (): Record<string, unknown> => ({
      [builder.name]: builder.standIn(notes, run, ((calls.length = 0), calls)),
    });
    const evaluated = await evaluator.evaluate(file, run, { notes, fakes });
    const carrier = new Carrier(site, notes, exported.value, (binding) => gone.has(binding));
    let count = 0;
    const newDraft = (): Draft => {
      const draft = new Draft(run, builder.modeOf(run));
      (lists[count++] ??= []).push(draft);
      return draft;
    };
    const own = builder.move(carrier, newDraft, evaluated, calls, loops);
    if (layers.length && print(own) !== print(layers))
      account.left.add(
        `What differs between the scripts in the options of ${own[0]!.text.split('(')[0]}(). All get those of production.`,
      );
    if (builder.modeOf(run) === 'production' || !layers.length) layers = own;
    isList ||= evaluated.isList;
    for (const label of carrier.stuck)
      carrier.account.left.add(
        `The code behind ${label}, which cannot stand outside its function. Check it in the new config.`,
      );
    addAccount(account, carrier.account);
  }
  for (const each of nodesIn(source.program)) {
    const isCall = each.isCallExpression() && each.parent.type === 'ExpressionStatement' && !notes.reached.has(each);
    const text =
      isCall && !each.getFunctionParent() && variablesIn(each.get('callee')).some((binding) => gone.has(binding))
        ? textOf(source, each)
        : '';
    if (text && !text.includes('configureRuntimeEnvironment'))
      account.left.add(
        `${/^[^(]*/.exec(text)![0].replace(/\s|\/\/.*/g, '')}() at ${relativePath(site.root, file)}:${lineAt(source.text, each.node.start!)}, which no script reaches.`,
      );
  }

  const { calls: combined, presetOf } = combine(lists);
  const calls = combined.map((call, index) => ({ ...call, layers: [layers[index]!] }));
  const edits = statements.flatMap((statement): Edit | Edit[] => {
    if (statement === exported.statement)
      return replacing(statement, `${exporting(format)} ${printCalls(calls, isList)};`);
    if (!inLoops.get(statement)!.length) return removing(source, statement);
    const adding = inLoops.get(statement)!.map((call) => {
      const [key, value] = (call.get('arguments') as NodePath[]).map((each) => textOf(source, each));
      return replacing(call, `${LOOP_ENTRIES}[${key}] = ${value}`);
    });
    return [
      inserting(statement.node.start, statement.isAncestor(loopCalls[0]!) ? `const ${LOOP_ENTRIES} = {};\n` : ''),
      ...adding,
    ];
  });
  const swept = sweep(source, rewrite(source.text, edits));
  for (const line of unseenVariables(evaluator, swept, runs)) account.left.add(line);
  return {
    name,
    text: finishConfig(swept, { format, bundler: site.bundler, left: account.left, calls }),
    rewriteOf: (run) => ({ mode: builder.modeOf(run), preset: presetOf.get(run) }),
    used: new Set(lists.flat().flatMap(({ used }) => [...used])),
    account,
  };
}
