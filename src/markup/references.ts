import { resolve } from 'node:path';
import { ASSET_FILE } from '../shared/file-types';
import { decodeUrl, isFile, isRelativeUrl, withoutQuery } from '../shared/util';
import { attribute, parseElements, type Element } from './dom';

/** A relative URL in a document, whose path takes up `start` to `end` of the text. */
export interface Reference {
  start: number;
  end: number;
  /** The path as written. */
  url: string;
  /** A query that asks the `images` fragment for a variant. It is part of the span. */
  query: string;
  /** The file that it names, if there is one. */
  file: string | undefined;
  tag: string;
}

const URL_ATTRIBUTES: Record<string, string[]> = {
  img: ['src', 'srcset'],
  source: ['src', 'srcset'],
  video: ['src', 'poster'],
  audio: ['src'],
  track: ['src'],
  embed: ['src'],
  input: ['src'],
  script: ['src'],
  object: ['data'],
  iframe: ['src'],
  a: ['href'],
  link: ['href', 'imagesrcset'],
  image: ['href', 'xlink:href'],
  use: ['href', 'xlink:href'],
  meta: ['content'],
};

/** Links may lead to other pages, which are not ours to emit. */
function wantsFile(element: Element, path: string): boolean {
  const { tagName } = element;
  if (tagName === 'a' || tagName === 'iframe')
    return (
      ASSET_FILE.test(path) ||
      /\.(?:csv|tsv|txt|zip|gz|docx?|xlsx?|pptx?|od[tsp]|epub|ics)$/i.test(path) ||
      attribute(element, 'download') !== undefined
    );
  if (tagName === 'link')
    return /stylesheet|icon|image|manifest|preload|prefetch/i.test(attribute(element, 'rel') ?? '');
  if (tagName === 'meta')
    return /image|video|audio|logo/i.test(attribute(element, 'property') ?? attribute(element, 'name') ?? '');
  return true;
}

const CSS_URL = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^)\s"'&]+))/dg;
const SRCSET_URL = /(?:^|,)\s*(\S*[^\s,])/dg;
const WHOLE_VALUE = /^\s*([^]*?)\s*$/dg;
const URL_PATTERNS: Record<string, RegExp> = { style: CSS_URL, srcset: SRCSET_URL, imagesrcset: SRCSET_URL };

/** The URLs in an attribute's value or a style element's text, each with its offset there. */
function urlsIn(name: string, value: string): [string, number][] {
  const pattern = URL_PATTERNS[name] ?? WHOLE_VALUE;
  return [...value.matchAll(pattern)].map((match) => {
    const group = match.findLastIndex((text) => text !== undefined);
    return [match[group]!, match.indices![group]![0]];
  });
}

const decodeEntities = (text: string): string =>
  text.includes('&') ? attribute(parseElements(`<a href="${text.replaceAll('"', '&quot;')}">`).at(-1)!, 'href')! : text;

/** Finds the relative URLs of assets in HTML that lies in `folder`. */
export function findReferences(html: string, folder: string): Reference[] {
  const found = new Map<number, Reference>();
  for (const element of parseElements(html)) {
    const { tagName, sourceCodeLocation: location } = element;
    const add = (name: string, value: string, offset: number): void => {
      for (const [written, at] of urlsIn(name, value)) {
        const [, url = '', suffix = ''] = /^((?:&#\w+;|[^?#])*)(\?[^#]*)?/.exec(written)!;
        const path = decodeUrl(decodeEntities(url));
        if (!isRelativeUrl(written) || (name !== 'style' && !wantsFile(element, withoutQuery(path)))) continue;
        const variant = /[?&;](?:as|w|theme)=/.test(suffix) ? suffix : '';
        const file = [resolve(folder, path), resolve(folder, url)].find(isFile);
        const start = offset + at;
        found.set(start, {
          start,
          end: start + url.length + variant.length,
          url: path,
          query:
            tagName === 'link' && /\bmanifest\b/i.test(attribute(element, 'rel') ?? '')
              ? '?manifest'
              : decodeEntities(variant),
          file,
          tag: tagName,
        });
      }
    };
    for (const name of [...(Object.hasOwn(URL_ATTRIBUTES, tagName) ? URL_ATTRIBUTES[tagName]! : []), 'style']) {
      const place = location?.attrs?.[name];
      const [, lead, , value] =
        (place && /^([^=]+=\s*(["']?))([^]*?)\2$/.exec(html.slice(place.startOffset, place.endOffset))) ?? [];
      if (value) add(name, value, place!.startOffset + lead!.length);
    }
    const text = tagName === 'style' && element.childNodes[0]?.sourceCodeLocation;
    if (text) add('style', html.slice(text.startOffset, text.endOffset), text.startOffset);
  }
  return [...found.values()].sort((a, b) => a.start - b.start);
}
