import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Mode } from '../../shared/targets';
import type { Bundler } from '../../engine/types';
import { localFile, localImports } from '../source/parse';
import { shellCommands } from './shell';

/** One command of an old build in one of package.json's scripts. */
export interface Invocation {
  script: string;
  /** Where it stands in the script. */
  start: number;
  end: number;
  program: string;
  /** `--name=value` is two of these. */
  args: string[];
  /** The arguments as they were typed, which some programs insist on. */
  typed: string[];
  /** How the script spells an argument, with its quotes and what the shell will fill in. */
  spelled?: Map<string, string>;
  /** The variables that the script sets before it, or by a flag. */
  variables: Record<string, string>;
  /** Set where the script only calls another, with more flags or variables. That one is what gets rewritten. */
  base?: Invocation;
  /** Set for a program of the project's own, which calls webpack from Node. */
  own?: { file: string; text: string };
}

const NODE_ENV_FLAGS = ['--node-env', '--config-node-env'];

/** `match` gives the program and the number of words that name it, if a command starts with one that is looked for. */
function commandsIn(
  scripts: Record<string, string>,
  match: (words: string[]) => [string, number] | undefined,
): Invocation[] {
  return Object.entries(scripts).flatMap(([script, text]) =>
    shellCommands(text).flatMap(({ words, variables: set }) => {
      const [program, count] = match(words.map(({ value }) => value)) ?? [];
      if (!program) return [];
      const rest = words.slice(count);
      const typed = rest.map(({ value }) => value);
      const split = (word: string): string[] => /^(--[\w-]+)=(.*)/s.exec(word)?.slice(1) ?? [word];
      const args = typed.flatMap(split);
      const spelled = new Map(
        rest.flatMap(({ value, text: raw }) =>
          split(value).length === split(raw).length ? [[split(value).at(-1)!, split(raw).at(-1)!]] : [],
        ),
      );
      const nodeEnv = flagValue({ args }, ...NODE_ENV_FLAGS);
      const variables = { ...set, ...(nodeEnv && { NODE_ENV: nodeEnv }) };
      return { script, start: words[0]!.pos, end: words.at(-1)!.end, program, args, typed, spelled, variables };
    }),
  );
}

function scriptCall([manager, ...rest]: string[]): [string, number] | undefined {
  const at = rest.findIndex((word) => !/^(?:run|run-script|-s|--silent)$/.test(word));
  return /^(?:npm|yarn|pnpm|bun)$/.test(manager!) && at >= 0 ? [rest[at]!, at + 2] : undefined;
}

/** These, and the variants of them that other scripts ask for, as in `npm run build -- --env eu`. */
function withVariants(scripts: Record<string, string>, direct: Invocation[]): Invocation[] {
  const calls = commandsIn(scripts, scriptCall);
  const variants = calls.flatMap((call) => {
    const args = call.args.filter((arg) => arg !== '--');
    const bases =
      args.length || Object.keys(call.variables).length ? direct.filter(({ script }) => script === call.program) : [];
    return bases.map((base) => {
      const isLast = base.end === scripts[base.script]!.trimEnd().length;
      const variables = { ...call.variables, ...base.variables };
      const typed = [...base.typed, ...(isLast ? call.typed.filter((arg) => arg !== '--') : [])];
      return { ...base, script: call.script, args: [...base.args, ...(isLast ? args : [])], typed, variables, base };
    });
  });
  return [...direct, ...variants];
}

/** `programs` is the source of a pattern for the commands' names. */
export function findInvocations(scripts: Record<string, string> = {}, programs: string): Invocation[] {
  const pattern = new RegExp(String.raw`^(?:.*node_modules[\\/].*?[\\/]?)?(?<![\w-])(${programs})(?:\.js)?$`);
  const direct = commandsIn(scripts, (words) => {
    const at = words[0] === 'node' ? words.findIndex((word, index) => index && !word.startsWith('-')) : 0;
    const program = pattern.exec(words[at] ?? '')?.[1];
    // `node webpack.js` is a program of the project's own.
    return program && (!at || words[at]!.includes('node_modules')) ? [program, at + 1] : undefined;
  });
  // `yarn webpack` runs the script of that name, if there is one.
  const isScript = ({ script, start, program }: Invocation): boolean =>
    program in scripts && /\b(?:yarn|pnpm|bun)(?: run)? +$/.test(scripts[script]!.slice(0, start));
  return withVariants(
    scripts,
    direct.filter((each) => !isScript(each)),
  );
}

/** The scripts that run a program of the project's own which loads webpack, by itself or through a file that it imports. */
export function findNodeInvocations(root: string, scripts: Record<string, string> = {}): Invocation[] {
  const direct = commandsIn(scripts, ([first]) =>
    /^(?:node|babel-node|ts-node|tsx)$/.test(first!) ? [first!, 1] : undefined,
  ).flatMap((call) => {
    const path = call.args.find(
      (arg) => !arg.startsWith('-') && !arg.includes('node_modules') && localFile(join(root, '_'), arg),
    );
    const file = path && localFile(join(root, '_'), path);
    if (!file) return [];
    const text = readFileSync(file, 'utf8');
    const all = [text, ...localImports(file, text).map((each) => readFileSync(each, 'utf8'))];
    if (!all.some((each) => /(?:\bwebpack|['"]webpack['"]\))\(/i.test(each))) return [];
    const set = [...text.matchAll(/^process\.env\.(\w+) = ['"](.*)['"]/gm)].map(([, name, value]) => [name!, value!]);
    return { ...call, variables: { ...call.variables, ...(Object.fromEntries(set) as object) }, own: { file, text } };
  });
  return withVariants(scripts, direct);
}

/** Stands for a script that the project does not have. */
export const imagined = (script: string, program: string, ...args: string[]): Invocation => ({
  script,
  start: -1,
  end: -1,
  program,
  args,
  typed: args,
  variables: {},
});

export const flagValue = ({ args }: Pick<Invocation, 'args'>, ...names: string[]): string | undefined =>
  args.findLast((_, index) => names.includes(args[index - 1]!));

export function serves({ program, args, own }: Invocation): boolean {
  if (own) return /webpack-dev-(?:server|middleware)/.test(own.text);
  if (program === 'mix' || program === 'wp-scripts') return args.includes('--hot');
  return program === 'webpack-dev-server' || ['serve', 'server', 's', 'start', 'dev-server'].includes(args[0]!);
}

export const watches = ({ args }: Invocation): boolean => args.some((arg) => ['watch', '--watch', '-w'].includes(arg));

/** Each `--env` value, of which webpack 4 wrote `--env.name`. */
export function envArgs({ args }: Invocation): string[] {
  let inEnv = false;
  return args.flatMap((arg) => {
    if (arg.startsWith('-')) inEnv = arg === '--env';
    if (arg.startsWith('--env.')) return arg.slice('--env.'.length);
    return inEnv && arg !== '--env' ? arg : [];
  });
}

const BOTH = ['--port', '--host', '--open', '--json', '--config-name', '--entry', '--output-path', '-o', '--devtool'];
const WEBPACK_ONLY =
  /^--(?:analyze|profile|no-|server-type|stats|history-api|allowed-hosts|client-|output-|static|target|fail-on|watch-options)/;
/** What the preset does anyway, or the new command says in another way. */
const SETTLED =
  /^(?:-[cwpd]|--(?:config|mode|env|watch(?!-options)|hot|inline|progress|colors?|info|display|hide-modules|node-env|config-node-env|optimize-minimize|bail)\b.*)$/;

/** How one command is to be written. */
export interface Rewrite {
  /** Left out where the config says it. */
  mode: Mode | undefined;
  preset?: string;
  /** The config file, where it is not the default one. */
  config?: string;
}

/** The mode that the preset picks for a command without `--mode`. */
export function impliedMode(old: Invocation, bundler: Bundler): string {
  // Rspack's command sets NODE_ENV to production for any build, watching or not.
  const develops = !old.own && (serves(old) || (watches(old) && bundler === 'webpack'));
  return old.variables.NODE_ENV ?? (develops ? 'development' : 'production');
}

/** The command that takes an old one's place, and the flags that it could not keep. */
function newCommand(
  old: Invocation,
  bundler: Bundler,
  { mode, preset, config }: Rewrite,
): { command: string; dropped: string[] } {
  const words: string[] = [bundler];
  const dropped: string[] = [];
  if (serves(old)) words.push('serve');
  else if (bundler === 'rspack') words.push('build');
  const flagsStart = old.args.findIndex((arg) => arg.startsWith('-'));
  const entries = old.args.slice(0, flagsStart < 0 ? undefined : flagsStart).filter((arg) => /[./]/.test(arg));
  words.push(...entries.flatMap((entry) => (bundler === 'rspack' ? ['--entry', entry] : entry)));
  if (watches(old) && !serves(old)) words.push('--watch');
  if (config) words.push('--config', config);
  // An explicit mode stays, since a config that is a function reads it.
  if (mode && (old.args.includes('--mode') || (!preset && mode !== impliedMode(old, bundler))))
    words.push('--mode', mode);
  // What is kept of the old config may read NODE_ENV.
  const nodeEnv = flagValue(old, ...NODE_ENV_FLAGS);
  if (nodeEnv) words.push(bundler === 'rspack' ? '--node-env' : '--config-node-env', nodeEnv);
  for (const value of [...envArgs(old), ...(preset ? [`preset=${preset}`] : [])]) words.push('--env', value);
  let keeping = false;
  for (const arg of old.args) {
    if (arg.startsWith('-')) {
      keeping = BOTH.includes(arg) || (bundler === 'webpack' && WEBPACK_ONLY.test(arg));
      if (!keeping && !SETTLED.test(arg)) dropped.push(arg);
    }
    if (keeping) words.push(arg);
  }
  return {
    command: words.map((word) => old.spelled?.get(word) ?? (/[\s&|;<>*()']/.test(word) ? `"${word}"` : word)).join(' '),
    dropped,
  };
}

/** The scripts that hold these invocations, with each one's text changed. */
export function replaceCommands(
  scripts: Record<string, string> = {},
  invocations: Invocation[],
  change: (old: Invocation, text: string) => string,
): Record<string, string> {
  const changed: Record<string, string> = {};
  for (const old of invocations
    .filter(({ base, own, start }) => !base && !own && start >= 0)
    .toSorted((a, b) => b.start - a.start)) {
    const text = changed[old.script] ?? scripts[old.script]!;
    changed[old.script] = text.slice(0, old.start) + change(old, text.slice(old.start, old.end)) + text.slice(old.end);
  }
  return changed;
}

/** The scripts that change, with each of these invocations replaced, and `build` and `dev` where there are none. */
export function rewriteScripts(
  scripts: Record<string, string> = {},
  invocations: Invocation[],
  { bundler, left, rewriteOf }: { bundler: Bundler; left: Set<string>; rewriteOf(old: Invocation): Rewrite },
): Record<string, string> {
  const changed = replaceCommands(scripts, invocations, (old, text) => {
    const { command, dropped } = newCommand(old, bundler, rewriteOf(old));
    if (dropped.length) left.add(`${dropped.join(' and ')} in the script "${old.script}".`);
    // Node's own flags, as for more memory, need the command's file.
    const [byNode] = /^node(?: +--\S+)+/.exec(text) ?? [];
    return byNode
      ? command.replace(
          bundler,
          `${byNode} node_modules/${bundler === 'rspack' ? '@rspack/cli' : 'webpack'}/bin/${bundler}.js`,
        )
      : command;
  });
  const real = invocations.filter(({ start }) => start >= 0);
  const add = (name: string, command: string, present: boolean): void => {
    if (!present) changed[name in scripts ? `${bundler}:${name}` : name] = command;
  };
  add(
    'build',
    bundler === 'rspack' ? 'rspack build' : 'webpack',
    real.some((old) => !serves(old)),
  );
  add(
    'dev',
    `${bundler} serve`,
    real.some((old) => serves(old) || watches(old) || old.own || 'dev' in scripts),
  );
  return Object.fromEntries(Object.entries(changed).filter(([name, text]) => text !== scripts[name]));
}

export const scriptsOf = (invocations: Invocation[]): string[] => [
  ...new Set(invocations.filter(({ start }) => start >= 0).map(({ script }) => script)),
];
