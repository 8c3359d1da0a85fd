import { extname } from 'node:path';
import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { InputError } from '../../shared/errors';
import { loadPeer } from '../../shared/peers';
import { relativePath } from '../../shared/util';

export interface ImageLoaderOptions {
  quality: number;
  compress: boolean;
}

type Loader = LoaderContext<ImageLoaderOptions>;
const FORMATS = ['webp', 'avif', 'png', 'jpeg', 'jpg'];
const MAX_WIDTH = 16_383;

function readVariant(query: string): { format?: string; width?: number } {
  const parameters = new URLSearchParams(query);
  const [format, width] = [parameters.get('as'), parameters.get('w')];
  if (format !== null && !FORMATS.includes(format))
    throw new InputError(`?as=${format} is not a format. Use one of: ${FORMATS.join(', ')}.`);
  if (width !== null && !(/^[1-9]\d*$/.test(width) && Number(width) <= MAX_WIDTH)) {
    throw new InputError(`?w=${width} is not a width. Use a whole number of pixels, up to ${MAX_WIDTH}.`);
  }
  return { format: format ?? undefined, width: width ? Number(width) : undefined };
}

const peer = <T>(loader: Loader, name: string): T =>
  loadPeer<T>(loader.rootContext, relativePath(loader.rootContext, loader.resourcePath), name);

function optimizeSvg(loader: Loader, bytes: Buffer): Buffer {
  const svg = bytes.toString();
  // The page may address any id and style any class, and a sprite's symbols look unused from inside the file.
  const off = [
    'cleanupIds',
    'removeUselessDefs',
    'removeHiddenElems',
    'inlineStyles',
    'minifyStyles',
    'removeDesc',
    'removeUnknownsAndDefaults',
  ];
  if (/\sid\s*=/.test(svg)) off.push('mergePaths', 'collapseGroups', 'removeEmptyContainers');
  const overrides = Object.fromEntries(off.map((name) => [name, false]));
  return Buffer.from(
    peer<typeof import('svgo')>(loader, 'svgo').optimize(svg, {
      plugins: [{ name: 'preset-default', params: { overrides } }],
    }).data,
  );
}

async function convert(loader: Loader, bytes: Buffer): Promise<Buffer> {
  const { quality, compress } = loader.getOptions();
  const { format, width } = readVariant(loader.resourceQuery);
  const extension = extname(loader.resourcePath).slice(1).toLowerCase();
  const smaller = (result: Buffer): Buffer => (result.length < bytes.length ? result : bytes);
  if (extension === 'svg' && !format) return compress ? smaller(optimizeSvg(loader, bytes)) : bytes;
  // sharp would keep only the first frame of an animated PNG.
  const animatedPng = extension === 'png' && bytes.subarray(0, bytes.indexOf('IDAT')).includes('acTL');
  if (!format && !width && (!compress || animatedPng || /^(?:gif|tiff?)$/.test(extension))) return bytes;

  const sharp = peer<typeof import('sharp')>(loader, 'sharp');
  const target = (format ?? extension).replace(/^jpg$/, 'jpeg').replace(/^tif$/, 'tiff') as 'png';
  const image = sharp(bytes, { animated: /^(?:webp|gif)$/.test(target) })
    .rotate()
    .keepIccProfile();
  const { width: across, height, orientation = 1 } = await image.metadata();
  const shrinks = width !== undefined && width < (orientation > 4 ? height : across);
  if (width) image.resize({ width, withoutEnlargement: extension !== 'svg' });
  const settings = { png: { compressionLevel: 9, adaptiveFiltering: true }, jpeg: { quality, mozjpeg: true } }[
    target as string
  ] ?? { quality };
  const result = await image.toFormat(target, settings).toBuffer();
  return shrinks || (format && format !== extension) ? result : smaller(result);
}

export const raw = true;

/** webpack's cache keeps the result between builds, as it does any module's. */
export default async function imageLoader(this: Loader, bytes: Buffer): Promise<Buffer> {
  try {
    return await convert(this, bytes);
  } catch (error) {
    if ('hideStack' in (error as Error)) throw error;
    throw inFile(
      this,
      error instanceof InputError ? error : new InputError(`this image cannot be read: ${(error as Error).message}`),
    );
  }
}
