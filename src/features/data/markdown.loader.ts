import { resolve } from 'node:path';
import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { splitFrontMatter } from '../../formats/front-matter';
import { joinHoles, linkHoles, urlExpression } from '../../kit/linking';
import { findReferences } from '../../markup/references';
import { InputError, lineAt } from '../../shared/errors';
import { ASSET_FILE } from '../../shared/file-types';
import { assertSize } from '../../shared/limits';
import { isPlainObject } from '../../shared/schema';
import { Expression, literal, toModule } from '../../shared/serialize';
import { decodeText, unixLines } from '../../shared/text';
import { decodeUrl, encodePath, isFile, withoutQuery } from '../../shared/util';

type Loader = LoaderContext<unknown>;

const MarkdownIt = require('markdown-it') as new (options: object) => { render(text: string): string };
const renderer = new MarkdownIt({ html: true, xhtmlOut: true });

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

export default function markdownLoader(this: Loader, bytes: Buffer): string {
  let text = '';
  try {
    assertSize(bytes.length);
    text = unixLines(decodeText(bytes));
    const { frontMatter, body } = splitFrontMatter(text);
    const html = renderer.render(body);
    const references = /\b(?:src|href|poster|data|srcset)\s*=|url\(/i.test(html)
      ? findReferences(html, this.context)
      : [];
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
