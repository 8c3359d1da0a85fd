// The commands in a script of package.json.

import { parse } from 'unbash';

export interface Word {
  /** As it is written, and as the program gets it. What the shell fills in stays as it is written. */
  text: string;
  value: string;
  pos: number;
  end: number;
}

export interface ShellCommand {
  words: Word[];
  /** What the script has set by then. */
  variables: Record<string, string>;
}

type Node = { type?: string; name?: Word; prefix?: Node[]; suffix?: Node[] } & Word;

/** These run the command that follows them. */
const RUNNER = /^(?:cross-env|env|export|set|npx|bunx|yarn|pnpm|bun|run|exec|dlx|time|-y|--yes|--no-install|--bun)$/;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)/s;

function commandNodes(node: unknown): Node[] {
  if (typeof node !== 'object' || !node) return [];
  return (node as Node).type === 'Command' ? [node as Node] : Object.values(node).flatMap(commandNodes);
}

/** Each command, and each that it runs: `cross-env A=b npx webpack` is three. */
export function shellCommands(script: string, offset = 0, variables: Record<string, string> = {}): ShellCommand[] {
  return commandNodes(parse(script)).flatMap(({ name, prefix = [], suffix = [] }) => {
    const assigned = prefix.filter(({ type }) => type === 'Assignment') as unknown as { name: string; value?: Word }[];
    for (const each of assigned) variables[each.name] = each.value?.value ?? '';
    const words = [name ?? [], suffix.filter(({ type }) => type === 'Word')]
      .flat()
      .map(({ text, value, pos, end }) => ({ text, value, pos: pos + offset, end: end + offset }));
    let starts = true;
    return words.flatMap((word, index): ShellCommand[] => {
      const [, key, value] = (starts && ASSIGNMENT.exec(word.value)) || [];
      if (key) return ((variables[key] = value!), []);
      const own = starts ? [{ words: words.slice(index), variables: { ...variables } }] : [];
      starts = (starts && RUNNER.test(word.value)) || word.value === '--';
      // As in `concurrently "webpack --watch" "…"`.
      const holdsScript = word.text.slice(1, -1) === word.value && (index > 0 || !own.length);
      return holdsScript && !words[index - 1]?.value.startsWith('--env')
        ? shellCommands(word.value, word.pos + 1, { ...variables })
        : own;
    });
  });
}
