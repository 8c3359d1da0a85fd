// What the flags of `wp-scripts build` and `start` become.

import { posix } from 'node:path';
import { Code, print, pruned, type Call, type Tree } from '../write/print';
import { flagValue, serves, type Invocation } from '../read/scripts';

const OWN_FLAG = /^--(?:webpack-|source-path|output-path|experimental-modules|blocks-manifest|no-watch|hot|config$)/;

export const commandOf = ({ args }: Invocation): string => args[0] ?? '';
/** wp-scripts reads its command with minimist, for which the word after a flag is that flag's value, unless the flag starts with `--no-`. */
const isValue = (args: string[], index: number): boolean =>
  !args[index]!.startsWith('-') && /^-(?!-no-)/.test(args[index - 1] ?? '');

/** The calls of `createConfig` that build what one run's flags ask for. */
export function callsFor(run: Invocation): Call[] {
  const { args, variables } = run;
  const has = (flag: string, variable: string): true | undefined =>
    args.includes(flag) || Boolean(variables[variable]) || undefined;
  const folder = (path: string | undefined, usual: string): string | undefined =>
    path === undefined || posix.join(path, '.') === usual ? undefined : posix.join(path, '.');
  const source = folder(flagValue(run, '--source-path', '--webpack-src-dir') ?? variables.WP_SOURCE_PATH, 'src');
  const externals = has('--webpack-no-externals', 'WP_NO_EXTERNALS') && false;
  const files = args.filter((arg, index) => index && !arg.startsWith('-') && !isValue(args, index));
  const entry = files.map((arg) => {
    const [name, path] = arg.includes('=') ? arg.split('=') : [posix.parse(arg).name, arg];
    return [name, `./${posix.join(flagValue(run, '--source-path', '--webpack-src-dir') ?? '', path!)}`];
  });
  const common = {
    outDir: folder(flagValue(run, '--output-path'), 'build'),
    devtool: flagValue(run, '--webpack--devtool'),
  };
  const call = (given: Tree, options: Tree): Call => {
    const text = Object.keys(pruned(given)).length ? print(pruned(given)) : '';
    const layers = [new Code(`wordpress(${text})`, [['{ wordpress }', 'webpack-prefab/presets']])];
    return { layers, options: pruned(options) };
  };
  const copyPhp = has('--webpack-copy-php', 'WP_COPY_PHP_FILES_TO_DIST');
  const blocksManifest = has('--blocks-manifest', 'WP_BLOCKS_MANIFEST');
  return [
    call({ source, copyPhp, blocksManifest, externals }, { entry: Object.fromEntries(entry), ...common }),
    ...(has('--experimental-modules', 'WP_EXPERIMENTAL_MODULES')
      ? [call({ source, externals, modules: true }, common)]
      : []),
  ];
}

/** The same run, in the words of webpack's own command. */
export function asWebpack(run: Invocation, readsNodeEnv: boolean): Invocation {
  const { args } = run;
  const starts = commandOf(run) === 'start';
  const passed = args.filter((arg, index) =>
    isValue(args, index) ? !OWN_FLAG.test(args[index - 1]!) : arg.startsWith('-') && !OWN_FLAG.test(arg),
  );
  const own = [
    ...(serves(run) ? ['serve'] : []),
    ...(starts && !args.includes('--no-watch') ? ['--watch'] : []),
    ...(args.includes('--webpack-bundle-analyzer') ? ['--env', 'preset=analyze'] : []),
    ...(readsNodeEnv && !starts && !run.variables.NODE_ENV ? ['--node-env', 'production'] : []),
  ];
  return { ...run, program: 'webpack', args: [...own, ...passed] };
}
