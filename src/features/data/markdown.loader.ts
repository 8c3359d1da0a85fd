import { resolve } from 'node:path';
import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { splitFrontMatter } from '../../formats/front-matter';
import { renderMarkdown } from '../../formats/markdown';
import { joinHoles, linkHoles, urlExpression } from '../../kit/linking';
import { findReferences, type Reference } from '../../markup/references';
import { InputError, lineAt } from '../../shared/errors';
import { ASSET_FILE } from '../../shared/file-types';
import { callHeavy } from '../../shared/heavy';
import { assertSize } from '../../shared/limits';
import { isPlainObject } from '../../shared/schema';
import { Expression, literal, toModule } from '../../shared/serialize';
import { decodeText, unixLines } from '../../shared/text';
import { decodeUrl, encodePath, isFile, withoutQuery } from '../../shared/util';

type Loader = LoaderContext<unknown>;

/** A URL that is not plainly on another server. */
const MAY_NAME_FILE = /\b(?:src|href|poster|data)\s*=(?!"(?:https?:|mailto:|#))|\bsrcset\s*=|url\(/i;

function referencesIn(pieces: string[], folder: string): Reference[] {
  let length = 0;
  return pieces.flatMap((piece) => {
    const offset = length;
    length += piece.length;
    const found = MAY_NAME_FILE.test(piece) ? findReferences(piece, folder) : [];
    return found.map((reference) => ({ ...reference, start: reference.start + offset, end: reference.end + offset }));
  });
}

function missing(loader: Loader, text: string, url: string): InputError {
  loader.addMissingDependency(resolve(loader.context, url));
  const offset = [url, encodePath(url)].map((spelling) => text.indexOf(spelling)).find((index) => index >= 0);
  return new InputError(
    `${url} does not exist. Paths are relative to this document; one that starts with "/" points into public/.`,
    {
      line: offset === undefined ? undefined : lineAt(text, offset),
    },
  );
}

/** Replaces each value such as `./cover.png` with that file's URL. */
function linkAssets(loader: Loader, text: string, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => linkAssets(loader, text, item));
  if (isPlainObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, linkAssets(loader, text, item)]));
  if (typeof value !== 'string' || !/^\.\.?\//.test(value)) return value;
  const path = isFile(resolve(loader.context, value)) ? value : withoutQuery(value);
  if (!ASSET_FILE.test(path)) return value;
  const file = [path, decodeUrl(path)].map((spelling) => resolve(loader.context, spelling)).find(isFile);
  if (!file) throw missing(loader, text, path);
  const [, query = '', fragment = ''] = /^([^#]*)(.*)$/s.exec(value.slice(path.length))!;
  return new Expression(`${urlExpression(loader, file, query)} + ${literal(fragment)}`);
}

export const raw = true;

export default async function markdownLoader(this: Loader, bytes: Buffer): Promise<string> {
  let text = '';
  try {
    assertSize(bytes.length);
    text = unixLines(decodeText(bytes));
    const { frontMatter, body } = splitFrontMatter(text);
    const pieces = await callHeavy(bytes.length, require.resolve('../../formats/markdown'), renderMarkdown, body);
    const html = pieces.join('');
    const references = referencesIn(pieces, this.context);
    const broken = references.find(({ file, tag }) => !file && tag === 'img');
    if (broken) throw missing(this, text, broken.url);
    return toModule({
      html: new Expression(joinHoles(html, linkHoles(this, references))),
      frontMatter: linkAssets(this, text, frontMatter),
    });
  } catch (error) {
    throw inFile(this, error, text);
  }
}
