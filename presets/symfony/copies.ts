import { relative } from 'node:path';

/** What `Encore.copyFiles()` takes. */
export interface Copy {
  from: string;
  to?: string;
  pattern?: RegExp;
  includeSubdirectories?: boolean;
  /** The folder that `[path]` and `[folder]` count from, in place of `from`. */
  context?: string;
}

/** Encore finds its files by `require.context`, which passes over hidden ones. */
const VISIBLE = String.raw`(?!(?:.*/)?\.)`;
const [AT_TOP, BELOW] = ['(?!.*/)', '(?=.*/)'];

/** The entries of `copy.patterns` that write the same files. */
export function patternsFor(copy: Copy, versioned: boolean): { from: string; to: string; filter: RegExp }[] {
  const { from, to, pattern = /(?:)/, includeSubdirectories = true, context = from } = copy;
  const between = relative(context, from).replaceAll('\\', '/');
  const name = (to ?? `[path][name]${versioned ? '.[hash]' : ''}.[ext]`).replaceAll(
    '[path]',
    between ? `${between}/[path]` : '[path]',
  );
  const taking = (depth: string, named: string) => ({
    from,
    to: named,
    filter: new RegExp(`^${VISIBLE}${depth}.*?(?:${pattern.source})`, pattern.flags),
  });
  const atTop = name.replaceAll('[folder]', between.split('/').at(-1)!);
  if (!includeSubdirectories) return [taking(AT_TOP, atTop)];
  return between && atTop !== name ? [taking(AT_TOP, atTop), taking(BELOW, name)] : [taking('', name)];
}
