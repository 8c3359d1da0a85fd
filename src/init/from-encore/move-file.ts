// Moves an Encore config. The calls become options, and the rest of the file stays as it is.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { NodePath } from '@babel/core';
import { lineAt, plainError } from '../../shared/errors';
import { isPlainObject } from '../../shared/schema';
import { relativePath, type Edit } from '../../shared/util';
import { Carrier, variablesIn } from '../from-webpack/carrier';
import { exporting, finishConfig } from '../write/config-file';
import { combine, Draft } from '../from-webpack/draft';
import { Evaluator } from '../read/evaluate';
import { configName } from '../read/old-config';
import { formatOf } from '../write/packages';
import { Account, addAccount, type Site } from '../plan';
import { print, printCalls, type Code, type Tree } from '../write/print';
import { moveOne } from './one-config';
import { ENCORE, modeOf, recorder } from './recorder';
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

export interface MovedFile {
  /** The new config's path from the root. */
  name: string;
  text: string;
  rewriteOf(run: Invocation): Rewrite;
  used: Set<string>;
  account: Account;
}

const LOOP_ENTRIES = 'foundEntries';

/** The builder's own variable, and each that is made of it or changed along with it. */
function builderVariables({ program }: Source): Set<Binding> {
  const imports = (binding: Binding): boolean =>
    new RegExp(`['"]${ENCORE}(?:/[^'"]*)?['"]`).test(String(binding.path.getStatementParent()));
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
function entryCalls(statement: NodePath, gone: Set<Binding>): NodePath[] {
  const uses = nodesIn(statement).filter((path) => path.isReferencedIdentifier() && gone.has(bindingOf(path)!));
  const calls = uses.map((use) => use.parentPath!.parentPath!);
  const isAdding = (call: NodePath): boolean =>
    call.isCallExpression() &&
    call.key !== 'object' &&
    call.node.arguments.length === 2 &&
    /^add(?:Style)?Entry$/.test(keyOf(call.get('callee')) ?? '');
  const isLoop = statement.isLoop() || /\.(?:forEach|map)\(/.test(String(statement));
  return isLoop && !statement.isDeclaration() && calls.every(isAdding) ? calls : [];
}

export async function moveFile(site: Site, file: string, runs: Invocation[]): Promise<MovedFile> {
  const old = parseSource(file, readFileSync(file, 'utf8'));
  const format = formatOf(site, old);
  const name = configName(site, format);
  const path = join(site.root, name);
  const relocated = rewrite(old.text, relocate(old, { path, format }));
  const source = parseSource(path, exportOf(old) ? relocated : `${relocated.trimEnd()}\n\n${exporting(format)} {};\n`);
  const exported = exportOf(source)!;
  const gone = builderVariables(source);
  const usesBuilder = (each: NodePath): boolean =>
    each === exported.statement ||
    [...gone].some((binding) => each === binding.path.getStatementParent()) ||
    variablesIn(each).some((binding) => gone.has(binding)) ||
    nodesIn(each).some((inner) => gone.has(changedBy(inner)!));
  const statements = source.program.get('body').filter(usesBuilder);
  const inLoops = new Map(statements.map((each) => [each, entryCalls(each, gone)]));
  const loopCalls = [...inLoops.values()].flat();
  const loops = {
    name: loopCalls.length ? LOOP_ENTRIES : undefined,
    has: (part?: NodePath) => loopCalls.includes(part?.parentPath as NodePath),
  };

  const [evaluator, notes, account] = [new Evaluator(site), new Notes(source), new Account()];
  const lists: Draft[][] = [];
  let [layers, isList] = [[] as Code[], false];
  for (const run of runs) {
    const fakes = (): Record<string, unknown> => ({ [ENCORE]: recorder(notes, run) });
    const evaluated = await evaluator.evaluate(file, run, { notes, fakes });
    if (!evaluated.configs.length || !evaluated.configs.every((config) => isPlainObject(config) && config.encoreCalls))
      throw plainError('The config exports something other than what Encore.getWebpackConfig() gives.');
    const carrier = new Carrier(site, notes, exported.value, (binding) => gone.has(binding));
    const own = evaluated.configs.map((config, index) => {
      const draft = new Draft(run, modeOf(run));
      (lists[index] ??= []).push(draft);
      return moveOne(carrier, draft, config as Tree, loops);
    });
    if (layers.length && print(own) !== print(layers))
      account.left.add('What differs between the scripts in the options of symfony(). All get those of production.');
    if (modeOf(run) === 'production' || !layers.length) layers = own;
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
    rewriteOf: (run) => ({ mode: modeOf(run), preset: presetOf.get(run) }),
    used: new Set(lists.flat().flatMap(({ used }) => [...used])),
    account,
  };
}
