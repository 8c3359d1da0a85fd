import { InputError } from '../shared/errors';
import { isPlainObject } from '../shared/schema';

export interface Document {
  frontMatter: Record<string, unknown>;
  body: string;
}

/** Splits off YAML between `---` lines or TOML between `+++` lines. */
export function splitFrontMatter(text: string): Document {
  const [block = '', fence, source = ''] =
    /^\n*(---|\+\+\+)[ \t]*\n((?:[^]*?\n)??)(?:\1|(?<!\+\n)\.\.\.)[ \t]*(?:\n|$)/.exec(text) ?? [];
  const body = text.slice(block.length);
  // `---` is also a rule and a heading's underline, so the block must start like a mapping, or be empty above some text.
  const first = source.split('\n').find((line) => !/^\s*(?:#|$)/.test(line));
  if (
    !fence ||
    (fence === '---' &&
      !(first === undefined ? body.trim() && !source.trim() : /^\s*(?:\{|[^:]+:(?:\s|$))/.test(first)))
  ) {
    return { frontMatter: {}, body: text };
  }
  try {
    const value =
      fence === '+++'
        ? (require('./toml') as typeof import('./toml')).parseToml(source)
        : (require('./yaml') as typeof import('./yaml')).parseYaml(source);
    if (value !== null && !isPlainObject(value))
      throw new InputError('it must be a mapping of keys to values.', { line: 1 });
    return { frontMatter: value ?? {}, body };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const above = block.indexOf(fence) + 1;
    throw new InputError(`in the front matter, ${error.message}`, {
      ...error.position,
      line: (error.position.line ?? 0) + above,
    });
  }
}
