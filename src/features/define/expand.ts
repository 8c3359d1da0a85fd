/** One variable as a `.env` file sets it. */
export interface Written {
  value: string;
  /** Its line, for a warning. */
  place: string;
  singleQuoted: boolean;
  /** A `#` with no space before it started a comment. */
  cutShort: boolean;
}

const REFERENCE = /\\\$|\$(\w+)|\$\{(\w+)(?:(:?[-+])|(?=\}))/y;

/** The index of the brace that closes a reference, whose inside starts at `from`. */
function closingBrace(text: string, from: number): number {
  for (let at = from, depth = 0; at < text.length; at++) {
    if (text[at] === '{') depth++;
    if (text[at] === '}' && !depth--) return at;
  }
  return -1;
}

/** Expands `$NAME`, `${NAME}`, `${NAME:-default}` and `${NAME:+other}`. The real environment outranks the files. */
export class Expander {
  /** They name variables, and never a value. */
  readonly warnings = new Set<string>();

  constructor(private readonly written: Map<string, Written>) {}

  valueOf(name: string, seen: string[] = []): string | undefined {
    if (process.env[name] !== undefined) return process.env[name];
    const written = seen.includes(name) ? undefined : this.written.get(name);
    if (written?.cutShort)
      this.warnings.add(`${written.place}: ${name} ends at its "#", which starts a comment. Put the value in quotes.`);
    return written && this.expand(written.value, [...seen, name]);
  }

  private expand(text: string, seen: string[]): string {
    let result = '';
    for (let at = 0; at < text.length;) {
      REFERENCE.lastIndex = at;
      const [match = text[at]!, bare, braced, operator] = REFERENCE.exec(text) ?? [];
      const close = braced ? closingBrace(text, at + match.length) : -1;
      if (close >= 0) result += this.braced(braced!, operator, text.slice(at + match.length, close), seen);
      else if (bare) result += this.bare(bare, text[at - 1] ?? '', seen);
      else result += match === '\\$' ? '$' : match;
      at = close >= 0 ? close + 1 : at + match.length;
    }
    return result;
  }

  /** An unknown name, or a lower-case one within a word, is more likely part of a password: `pa$word`. */
  private bare(name: string, before: string, seen: string[]): string {
    const inWord = /\w/.test(before) && name !== name.toUpperCase();
    return (inWord ? undefined : this.valueOf(name, seen)) ?? `$${name}`;
  }

  private braced(name: string, operator: string | undefined, rest: string, seen: string[]): string {
    const value = this.valueOf(name, seen);
    if (operator?.endsWith('-')) return value || this.expand(rest, seen);
    if (operator) return value ? this.expand(rest, seen) : '';
    const owner = seen.at(-1)!;
    const { place, singleQuoted } = this.written.get(owner)!;
    if (value === undefined && singleQuoted) return `\${${name}}`;
    const cure = 'To keep the text, write \\$ for the dollar sign.';
    if (value === undefined)
      this.warnings.add(`${place}: ${owner} uses \${${name}}, which is not set, so that part is empty. ${cure}`);
    else if (singleQuoted)
      this.warnings.add(`${place}: ${owner} has \${${name}} replaced, though it is in single quotes. ${cure}`);
    return value ?? '';
  }
}
