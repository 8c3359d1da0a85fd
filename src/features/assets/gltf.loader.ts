import { resolve } from 'node:path';
import type { LoaderContext } from 'webpack';
import { compilationOf, inFile } from '../../engine/loader';
import { isGlb, jsonOfGlb, withJson } from '../../formats/glb';
import { urlExpression } from '../../kit/linking';
import { assetUrl, linkedPlace, type NamePattern } from '../../kit/loader';
import { flag } from '../../kit/rules';
import { InputError, lineAt } from '../../shared/errors';
import { isPlainObject } from '../../shared/schema';
import { Expression, toSource } from '../../shared/serialize';
import { decodeText } from '../../shared/text';
import { decodeUrl, isFile, isRelativeUrl } from '../../shared/util';

export interface GltfLoaderOptions {
  emit: boolean;
}

type Loader = LoaderContext<GltfLoaderOptions>;

function parseModel(text: string): Record<string, unknown> {
  let model: unknown;
  try {
    model = JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const offset = /position (\d+)/.exec(message)?.[1];
    const hint = text.startsWith('glTF') ? 'It is binary glTF: rename it to .glb.' : message;
    throw new InputError(`this is not valid JSON. ${hint}`, {
      line: offset ? lineAt(text, Number(offset)) : undefined,
    });
  }
  if (!isPlainObject(model)) throw new InputError('this is not a glTF model: it must hold a JSON object.');
  return model;
}

/** Whatever has a `uri`: buffers, images, and the items of extensions such as audio. `extras` is the author's own. */
function findUris(value: unknown, depth = 0): Record<string, unknown>[] {
  if (typeof value !== 'object' || value === null || depth > 8) return [];
  const own = isPlainObject(value) && typeof value.uri === 'string' && isRelativeUrl(value.uri) ? [value] : [];
  return [
    ...own,
    ...Object.entries(value).flatMap(([key, item]) => (key === 'extras' ? [] : findUris(item, depth + 1))),
  ];
}

function locate(loader: Loader, text: string, uri: string): string {
  // Exporters write names both encoded and not, and some with backslashes.
  const paths = [decodeUrl(uri), uri, decodeUrl(uri).replaceAll('\\', '/')].map((path) =>
    resolve(loader.context, path),
  );
  const file = paths.find(isFile);
  if (file) return file;
  loader.addMissingDependency(paths[0]!);
  const offset = text.indexOf(JSON.stringify(uri));
  throw new InputError(
    `${uri} does not exist. Put it where the model expects it, or export the model with it embedded.`,
    {
      line: offset < 0 ? undefined : lineAt(text, offset),
    },
  );
}

export const raw = true;

export default async function gltfLoader(this: Loader, bytes: Buffer): Promise<string> {
  const place = linkedPlace(this, compilationOf(this).outputOptions.assetModuleFilename as NamePattern);
  const write = this.getOptions().emit;
  const binary = /\.glb$/i.test(this.resourcePath);
  let text = '';
  try {
    text = binary ? (jsonOfGlb(bytes) ?? '{}') : decodeText(isGlb(bytes) ? bytes.subarray(0, 4) : bytes);
    const model = parseModel(text);
    const asJson = !binary && flag('json').test(this.resourceQuery);
    const holders = findUris(model);
    if (binary && !holders.length) return place.emit(bytes, { write });
    await Promise.all(
      holders.map(async (holder) => {
        const file = locate(this, binary ? '' : text, holder.uri as string);
        holder.uri = asJson ? new Expression(urlExpression(this, file)) : await assetUrl(this, file);
      }),
    );
    if (asJson) return `export default ${toSource(model)};`;
    const json = place.relink(JSON.stringify(model));
    return place.emit(binary ? withJson(bytes, json) : json, { write });
  } catch (error) {
    throw inFile(this, error, binary ? '' : text);
  }
}
