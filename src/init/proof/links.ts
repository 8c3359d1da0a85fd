// What a build's pages and manifests refer to.

import { readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { attribute, parseElements } from '../../markup/dom';
import { isPlainObject } from '../../shared/schema';
import { decodeUrl, isFile, NODE_MODULES, relativePath, withoutQuery } from '../../shared/util';
import type { Site } from '../plan';
import type { Observation } from './observe';

interface Page {
  file: string;
  /** The files that it loads, and the URLs that lead to none of the project's. */
  links: string[];
  others: string[];
}

/** A manifest's keys for what only the bundler names: shared chunks, source maps, licences and inlined images. */
const INCIDENTAL_KEY =
  /(?:^|[/~])(?:\d+|runtime|vendors?)\b[^/]*$|\.(?:map|txt)$|static\/media\/|^integrity|_js\b|index\.html$/;

export const isHashed = (file: string): boolean =>
  /(?:^|[^a-z\d])(?=[a-f]*\d)[\da-f]{5,}(?:[^a-z\d]|$)/.test(basename(file));

/** The files of each entry, absolute. */
export function entryFiles({ compilations }: Observation): Map<string, string[]> {
  const all = compilations.flatMap(({ outDir, entries, assets }) =>
    Object.entries(entries).map(([name, { files }]): [string, string[]] => [
      `${name}\0${outDir}`,
      files.filter((file) => assets.includes(file)).map((file) => join(outDir, file)),
    ]),
  );
  return new Map(all);
}

export function pagesOf({ compilations, written, present }: Observation): Page[] {
  const pages = [...written].filter(([file]) => /\.html?$/.test(file));
  return pages.map(([file, text]) => {
    const page: Page = { file, links: [], others: [] };
    for (const element of parseElements(text)) {
      const url = attribute(element, 'src') ?? (element.tagName === 'link' ? attribute(element, 'href') : undefined);
      if (!url || url.startsWith('data:')) continue;
      const path = decodeUrl(withoutQuery(url));
      const under = compilations.flatMap(({ outDir, publicPath }) =>
        publicPath && path.startsWith(publicPath) ? join(outDir, path.slice(publicPath.length)) : [],
      );
      const fromRoot = compilations.map(({ outDir }) => join(outDir, path));
      const found = [...under, ...(path.startsWith('/') ? fromRoot : [join(dirname(file), path)])].find((each) =>
        present.has(each),
      );
      if (found) page.links.push(found);
      else page.others.push(url);
    }
    return page;
  });
}

export function comparePages(root: string, old: Observation, now: Observation): string[] {
  const [oldEntries, newEntries, newPages] = [entryFiles(old), entryFiles(now), pagesOf(now)];
  const loads = ({ links }: Page, files: string[] = []): boolean =>
    files.length > 0 && files.every((file) => links.includes(file));
  const stem = (url: string): string => basename(withoutQuery(url)).split('.')[0]!;
  return pagesOf(old).flatMap((before) => {
    const after = newPages.find(({ file }) => file === before.file);
    if (!after) return [];
    const entries = [...oldEntries].filter(
      ([key, files]) => loads(before, files) !== loads(after, newEntries.get(key)) && newEntries.get(key)?.length,
    );
    const oldOwn = [...oldEntries.values()].flat();
    const isStillThere = (url: string): boolean =>
      [...after.links, ...after.others].some((other) => stem(other) === stem(url));
    // An image may now be part of the page.
    const dropped = [
      ...before.links.filter(
        (file) => !oldOwn.includes(file) && !isHashed(file) && /^\.(?:m?js|css)$/.test(extname(file)),
      ),
      ...before.others.filter((url) => /^(?:https?:)?\/\//.test(url)),
    ].filter((url) => !isStillThere(url));
    const broken = after.others.filter((url) => !before.others.some((other) => stem(other) === stem(url)));
    return [
      ...entries.map(
        ([key, files]) => `${loads(before, files) ? 'no longer loads' : 'now loads'} the entry "${key.split('\0')[0]}"`,
      ),
      ...dropped.map((url) => `no longer links ${basename(url)}`),
      ...broken.map((url) => `links ${url}, which is not there`),
    ].map((fault) => `${relativePath(root, before.file)} ${fault}`);
  });
}

function parsed(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    // Not every .json file that a build copies is JSON.
    return undefined;
  }
}

const keysOf = (value: unknown, depth = 2): string[] =>
  isPlainObject(value) && depth
    ? Object.entries(value).flatMap(([key, inner]) => [
        key,
        ...keysOf(inner, depth - 1).map((each) => `${key}/${each}`),
      ])
    : [];

export function compareManifests(root: string, old: Observation, now: Observation): string[] {
  const manifests = [...old.written].filter(
    ([file]) => /(?:manifest|entrypoints|assets)[^/\\]*\.json$/.test(file) && now.written.has(file),
  );
  return manifests.flatMap(([file, text]) => {
    const keys = keysOf(parsed(now.written.get(file)));
    const missing = keysOf(parsed(text)).filter(
      (key) => !keys.includes(key) && !INCIDENTAL_KEY.test(key) && !isHashed(key),
    );
    return missing.length
      ? `${relativePath(root, file)} lacks the key${missing.length > 1 ? 's' : ''} ${missing.slice(0, 3).join(', ')}`
      : [];
  });
}

/** The paths in a JSON value that look like files. */
const pathsIn = (value: unknown): string[] => {
  if (typeof value === 'string') return /^[^*:\s]+\.[a-z]{2,4}$/.test(value) ? [value] : [];
  return typeof value === 'object' && value ? Object.values(value).flatMap(pathsIn) : [];
};

/** The files that package.json or the manifest of a browser extension names, each with the file that does. */
export function namedFiles({ root, json }: Site, { present, written }: Observation): Map<string, string> {
  const { main, module, browser, exports, bin, style, unpkg } = json as Record<string, unknown>;
  const named = pathsIn([main, module, browser, exports, bin, style, unpkg]).map((path) => [
    join(root, path),
    join(root, 'package.json'),
  ]);
  const manifests = [...present].filter(
    (file) => basename(file) === 'manifest.json' && !NODE_MODULES.test(file) && isFile(file),
  );
  for (const file of manifests) {
    const manifest = parsed(written.get(file) ?? readFileSync(file, 'utf8'));
    if (isPlainObject(manifest) && manifest.manifest_version)
      named.push(...pathsIn(manifest).map((path) => [join(dirname(file), path), file]));
  }
  return new Map(named as [string, string][]);
}
