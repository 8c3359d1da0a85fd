import { basename, dirname } from 'node:path';
import { realPath } from '../shared/util';

export interface CommandLine {
  /** Whether webpack's own command is running, so that the terminal is ours to write to. */
  cli: boolean;
  serve: boolean;
  watch: boolean;
  json: boolean;
  preset?: string;
  mode?: string;
  /** Every `--env` value. */
  env: string[];
}

function executable(): 'webpack' | 'inspect' | undefined {
  const script = process.argv[1];
  if (!script) return undefined;
  const path = realPath(script);
  if (path === realPath(require.resolve('../cli/cli'))) return 'inspect';
  const names = [basename(script).replace(/\.[cm]?js$/, ''), basename(dirname(dirname(path)))];
  return names.some((name) => /^webpack(-cli|-dev-server)?$/.test(name)) ? 'webpack' : undefined;
}

/** The values after each `--name`. webpack-cli lets one `--env` take several. */
function values(args: string[], name: string): string[] {
  return args.flatMap((arg, index) => {
    if (arg.startsWith(`${name}=`)) return [arg.slice(name.length + 1)];
    if (arg !== name) return [];
    const rest = args.slice(index + 1);
    const end = rest.findIndex((next) => next.startsWith('-'));
    return rest.slice(0, name !== '--env' ? 1 : end < 0 ? undefined : end);
  });
}

/** Another program's flags are not ours to interpret, so outside webpack and `inspect` this finds none. */
export function readCommandLine(): CommandLine {
  const program = executable();
  const args = program ? process.argv.slice(2) : [];
  // The command may follow flags, as in `webpack --config x.js serve`.
  const words = args.filter(
    (_, index) => !/^(-c|-o|--(config|config-name|name|output-path))$/.test(args[index - 1] ?? ''),
  );
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  const env = values(args, '--env');
  const devServerBinary = program === 'webpack' && basename(process.argv[1]!).startsWith('webpack-dev-server');
  return {
    cli: program === 'webpack',
    serve: devServerBinary || has(/^(serve|server|s)$/),
    watch: has(/^(watch|w|--watch|-w)$/),
    json: has(/^(-j|--json(=.*)?)$/),
    preset: env.findLast((value) => value.startsWith('preset='))?.slice('preset='.length),
    mode: values(args, '--mode').at(-1),
    env,
  };
}
