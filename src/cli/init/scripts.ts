import type { Mode } from '../../shared/targets';
import type { Bundler } from './plan';

/** One command of an old build in one of package.json's scripts. */
export interface Invocation {
  script: string;
  /** Where it stands in the script. */
  start: number;
  end: number;
  program: string;
  args: string[];
  /** The variables that the script sets before it, or by a flag. */
  variables: Record<string, string>;
}

const BEFORE_COMMAND = String.raw`(?:^|[&|;("']|\s--)\s*(?:(?:cross-env|npx|env|yarn|pnpm(?: exec)?|\w+=\S*)\s+)*`;
const WAY_TO_COMMAND = String.raw`(?:node\s+(?:--\S+\s+)*)?(?:\S*node_modules/\S*/)?`;
const VARIABLE = /\b([A-Za-z_]\w*)=['"]?([^\s&;'"]*)/g;
const NODE_ENV_FLAGS = ['--node-env', '--config-node-env'];

/** `programs` is the source of a pattern for the commands' names. */
export function findInvocations(scripts: Record<string, string> = {}, programs: string): Invocation[] {
  const pattern = new RegExp(
    String.raw`(?<=${BEFORE_COMMAND})${WAY_TO_COMMAND}(${programs})(?:\.js)?((?:\s+[^\s&|;>"')]+)*)(?![\w:./-])`,
    'g',
  );
  return Object.entries(scripts).flatMap(([script, text]) =>
    [...text.matchAll(pattern)].map(({ 0: whole, 1: program, 2: words, index }) => {
      const args = words!
        .split(/\s+/)
        .filter(Boolean)
        .flatMap((arg) => /^(--[\w-]+)=(.*)/.exec(arg)?.slice(1) ?? arg);
      const variables = Object.fromEntries(
        [...text.slice(0, index).matchAll(VARIABLE)].map(([, name, value]) => [name!, value!]),
      );
      const nodeEnv = flagValue({ args }, ...NODE_ENV_FLAGS);
      if (nodeEnv) variables.NODE_ENV = nodeEnv;
      return { script, start: index, end: index + whole.length, program: program!, args, variables };
    }),
  );
}

export const flagValue = ({ args }: Pick<Invocation, 'args'>, ...names: string[]): string | undefined =>
  args.find((_, index) => names.includes(args[index - 1]!));

export const serves = ({ program, args }: Invocation): boolean =>
  program === 'webpack-dev-server' || ['serve', 'server', 's', 'start', 'dev-server'].includes(args[0]!);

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
  /^--(?:analyze|profile|no-|server-type|stats|history-api|allowed-hosts|client-|output-|static|target|fail-on)/;
/** What the preset does anyway, or the new command says in another way. */
const SETTLED =
  /^(?:-[cwpd]|--(?:config|mode|env|watch|hot|inline|progress|colors?|info|display|hide-modules|node-env|config-node-env|optimize-minimize|bail)\b.*)$/;

/** The command that takes an old one's place, and the flags that it could not keep. */
export function newCommand(old: Invocation, bundler: Bundler, mode: Mode): { command: string; dropped: string[] } {
  const words: string[] = [bundler];
  const dropped: string[] = [];
  if (serves(old)) words.push('serve');
  else if (bundler === 'rspack') words.push('build');
  if (watches(old) && !serves(old)) words.push('--watch');
  // Rspack's command sets NODE_ENV to production for any build, watching or not.
  const usual = serves(old) || (watches(old) && bundler === 'webpack') ? 'development' : 'production';
  // An explicit mode stays, since a config that is a function reads it.
  if (mode !== usual || old.args.includes('--mode') || (old.variables.NODE_ENV ?? mode) !== mode)
    words.push('--mode', mode);
  // What is kept of the old config may read NODE_ENV.
  const nodeEnv = flagValue(old, ...NODE_ENV_FLAGS);
  if (nodeEnv) words.push(bundler === 'rspack' ? '--node-env' : '--config-node-env', nodeEnv);
  for (const value of envArgs(old)) words.push('--env', value);
  let keeping = false;
  for (const arg of old.args) {
    if (arg.startsWith('-')) {
      keeping = BOTH.includes(arg) || (bundler === 'webpack' && WEBPACK_ONLY.test(arg));
      if (!keeping && !SETTLED.test(arg)) dropped.push(arg);
    }
    if (keeping) words.push(arg);
  }
  return { command: words.join(' '), dropped };
}

/** The scripts that change, with each of these invocations replaced. */
export function rewriteScripts(
  scripts: Record<string, string> = {},
  invocations: Invocation[],
  { bundler, left, modeOf }: { bundler: Bundler; left: Set<string>; modeOf(old: Invocation): Mode },
): Record<string, string> {
  const changed: Record<string, string> = {};
  for (const old of invocations.toReversed()) {
    const { command, dropped } = newCommand(old, bundler, modeOf(old));
    if (dropped.length) left.add(`${dropped.join(' and ')} in the script "${old.script}".`);
    const text = changed[old.script] ?? scripts[old.script]!;
    changed[old.script] = text.slice(0, old.start) + command + text.slice(old.end);
  }
  const add = (name: string, command: string, present: boolean): void => {
    if (!present) changed[name in scripts ? `${bundler}:${name}` : name] = command;
  };
  add(
    'build',
    bundler === 'rspack' ? 'rspack build' : 'webpack',
    invocations.some((old) => !serves(old)),
  );
  add(
    'dev',
    `${bundler} serve`,
    invocations.some((old) => serves(old) || watches(old)) || ('dev' in scripts && invocations.length > 0),
  );
  return Object.fromEntries(Object.entries(changed).filter(([name, text]) => text !== scripts[name]));
}
