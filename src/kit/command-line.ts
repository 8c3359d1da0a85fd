import { basename, dirname, extname } from 'node:path';
import { parseArgs } from 'node:util';
import type { Bundler } from '../engine/types';
import { realPath } from '../shared/util';
import type { Host } from './context';

export interface CommandLine {
  /** Whose command it is. */
  bundler?: Bundler;
  /** Whether the bundler's own command is running, so that the terminal is ours to write to. */
  cli: boolean;
  serve: boolean;
  watch: boolean;
  json: boolean;
  progress: boolean;
  /** Each is false only where a `--no-` flag says so. */
  color: boolean;
  hot: boolean;
  client: boolean;
  preset?: string;
  mode?: string;
  /** Every `--env` value. */
  env: string[];
  /** Set where another tool has loaded the config, to compile the sources as the build does. */
  host?: Host;
}

let pretended: Partial<CommandLine> = {};

/** Has each config that `load` makes see this command line. */
export async function withCommandLine<T>(given: Partial<CommandLine>, load: () => Promise<T>): Promise<T> {
  pretended = given;
  try {
    return await load();
  } finally {
    pretended = {};
  }
}

const WEBPACK_COMMAND = /^webpack(?:-cli|-dev-server)?$/;
const COLOR_FLAG = /^--(?:no-)?color$/;
const RSPACK_FLAG_WITH_VALUE = /^(?:-[cdmo]|--(?!watch$)[\w-]+)$/;

function programOf(script: string | undefined): Bundler | 'inspect' | undefined {
  if (!script) return undefined;
  const path = realPath(script);
  if (path === realPath(require.resolve('../cli/cli'))) return 'inspect';
  const names = [basename(script, extname(script)), basename(dirname(dirname(path)))];
  if (names[0] === 'rspack') return 'rspack';
  return names.some((name) => WEBPACK_COMMAND.test(name)) ? 'webpack' : undefined;
}

/** Flags that are not named here belong to the bundler, and are passed over. */
function parse(args: string[], program: string | undefined): { flags: Record<string, unknown>; env: string[] } {
  const { values, tokens } = parseArgs({
    args,
    strict: false,
    tokens: true,
    options: {
      env: { type: 'string', multiple: true },
      // To webpack-cli, `-m` means --merge.
      mode: { type: 'string', ...(program === 'rspack' && { short: 'm' }) },
      json: { type: 'boolean', short: 'j' },
      watch: { type: 'boolean', short: 'w' },
    },
  });
  // One `--env` takes every word up to the next flag.
  const env: string[] = [];
  let inEnv = false;
  for (const token of tokens) {
    if (token.kind !== 'positional') inEnv = token.kind === 'option' && token.name === 'env';
    if (inEnv && 'value' in token && token.value !== undefined) env.push(token.value);
  }
  return { flags: values, env };
}

/** In webpack-cli only a colour flag may stand before the command, and a later `serve` is a value. Rspack's takes any. */
function commandOf(args: string[], program: string | undefined): string {
  const isValue = (index: number): boolean => RSPACK_FLAG_WITH_VALUE.test(args[index - 1] ?? '');
  const isCommand = (arg: string, index: number): boolean =>
    program === 'rspack' ? !arg.startsWith('-') && !isValue(index) : !COLOR_FLAG.test(arg);
  return args.find(isCommand) ?? '';
}

/** Another program's flags are not ours to interpret, so outside the bundler's command and `inspect` this finds none. */
export function readCommandLine([, script, ...given]: string[] = process.argv): CommandLine {
  const program = programOf(script);
  const args = program ? given : [];
  const { flags, env } = parse(args, program);
  const command = commandOf(args, program);
  const devServerBinary = program === 'webpack' && basename(script!).startsWith('webpack-dev-server');
  const bundler = program === 'inspect' ? undefined : program;
  return {
    bundler,
    cli: Boolean(bundler),
    serve: devServerBinary || ['serve', 'server', 's'].includes(command) || (program === 'rspack' && command === 'dev'),
    watch: ['watch', 'w'].includes(command) || Boolean(flags.watch),
    json: Boolean(flags.json),
    progress: Boolean(flags.progress),
    color: !flags['no-color'],
    hot: !flags['no-hot'] && !/--hot[= ]false/.test(args.join(' ')),
    client: !flags['no-client'],
    preset: env.findLast((value) => value.startsWith('preset='))?.slice('preset='.length),
    mode: typeof flags.mode === 'string' ? flags.mode : undefined,
    env,
    ...pretended,
  };
}
