import { resolve } from 'node:path';
import type { LoaderContext } from 'webpack';
import { compilationOf } from '../../engine/loader';
import { assetUrl, linkedPlace, PUBLIC_PATH, type NamePattern } from '../../kit/loader';
import { sourceError } from '../../shared/errors';
import { decodeText } from '../../shared/text';
import { decodeUrl, isFile, isRelativeUrl, withoutQuery } from '../../shared/util';

type Loader = LoaderContext<{ emit: boolean }>;

/** The members that name a page or a folder. */
const PAGE_KEYS = ['start_url', 'scope', 'url', 'action'];

/** Each object that holds a URL, with that URL's key. */
function holdersOf(value: unknown): [Record<string, unknown>, string][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    typeof item === 'string' &&
    (key === 'src' || PAGE_KEYS.includes(key)) &&
    (isRelativeUrl(item) || item.startsWith('?'))
      ? [[value as Record<string, unknown>, key] as [Record<string, unknown>, string]]
      : holdersOf(item),
  );
}

export const raw = true;

/** Emits a web app manifest with its icons. Its other URLs are relative to it too, and are meant from the site's root. */
export default async function webManifestLoader(this: Loader, bytes: Buffer): Promise<string> {
  const place = linkedPlace(this, compilationOf(this).outputOptions.assetModuleFilename as NamePattern);
  let manifest: unknown;
  try {
    manifest = JSON.parse(decodeText(bytes));
  } catch (error) {
    this.emitWarning(
      sourceError(
        this.rootContext,
        this.resourcePath,
        `this is not valid JSON, so browsers will ignore it. ${(error as Error).message}`,
      ),
    );
  }
  const holders = holdersOf(manifest);
  for (const [holder, key] of holders) {
    const url = holder[key] as string;
    const file = resolve(this.context, decodeUrl(withoutQuery(url)));
    if (key === 'src' && !isFile(file)) this.addMissingDependency(file);
    holder[key] =
      place.relink(
        key === 'src' && isFile(file) ? await assetUrl(this, file) : PUBLIC_PATH + url.replace(/^\.(?:\/|$)/, ''),
      ) || '.';
  }
  return place.emit(holders.length ? JSON.stringify(manifest) : bytes, { write: this.getOptions().emit });
}
