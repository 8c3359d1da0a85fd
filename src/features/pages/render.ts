import { escapeHtml } from '../../shared/escape';

/** What a compiled template writes: its own text and escaped values, and raw values, in HTML or in a script. */
export type Piece = [kind: 'text' | 'html' | 'script', text: string];

const SPECIAL = '&<>"\'';
/** Unicode's noncharacters, which no text holds, stand in for those of the title. */
const FIRST_STAND_IN = 0xfdd0;
const STAND_INS = /[\ufdd0-\ufdd4]/g;
const ENDS_SCRIPT = /<(?=\/?script|!--)/gi;

const disguise = (text: string): string =>
  text.replace(/[&<>"']/g, (char) => String.fromCharCode(FIRST_STAND_IN + SPECIAL.indexOf(char)));
const reveal = (text: string, escape = (char: string): string => char): string =>
  text.replace(STAND_INS, (char) => escape(SPECIAL[char.charCodeAt(0) - FIRST_STAND_IN]!));
const escapeInScript = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;

function withSafeTitle([kind, text]: Piece, traced: string | undefined, title: string): string {
  if (kind === 'text' || traced === text) return text;
  if (traced !== undefined && reveal(traced) === text)
    return reveal(traced, kind === 'html' ? escapeHtml : escapeInScript);
  // The code looked at the title's characters, as JSON.stringify does.
  if (kind === 'script') return text;
  if (
    traced !== undefined &&
    traced.search(STAND_INS) >= 0 &&
    !traced.includes('<') &&
    !text.includes(escapeHtml(title))
  )
    return escapeHtml(text);
  return text.replaceAll(title, () => escapeHtml(title));
}

/**
 * Joins what a template writes. A raw value stays raw, except that it cannot end a script, and that the title is always
 * text. To learn where the title went, whatever code it passed through, the template runs once more with its special
 * characters disguised.
 */
export function render(run: (title: unknown) => Piece[], title: unknown): string {
  const pieces = run(title);
  let texts = pieces.map(([, text]) => text);
  if (typeof title === 'string' && disguise(title) !== title) {
    const traced = run(disguise(title));
    const sameCourse = traced.length === pieces.length;
    texts = pieces.map((piece, index) => withSafeTitle(piece, sameCourse ? traced[index]![1] : undefined, title));
  }
  return texts
    .map((text, index) => (pieces[index]![0] === 'script' ? text.replace(ENDS_SCRIPT, escapeInScript) : text))
    .join('');
}
