import { withoutQuery } from './util';

export const SCRIPT_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/i;

/** Small ones of these are inlined. */
export const IMAGE_OR_FONT =
  /\.(?:a?png|jpe?g|jfif|pjpeg|gif|svg|webp|avif|jxl|bmp|ico|cur|tiff?|woff2?|ttf|otf|eot)$/i;

/** Always files: browsers will not open, stream or resolve URLs against a `data:` URL of these. */
const MEDIA =
  /\.(?:mp4|m4v|webm|ogv|mov|mp3|wav|flac|aac|m4a|og[ga]|opus|vtt|srt|pdf|webmanifest|glb|bin|hdr|exr|ktx2|obj|fbx|usdz)$/i;

export const ASSET_FILE = new RegExp(`${IMAGE_OR_FONT.source}|${MEDIA.source}`, 'i');

/** Stylesheets in any language, including those that a user's fragment adds. */
export const STYLESHEET = /\.(?:css|pcss|postcss|sss|scss|sass|less|styl|stylus)$/i;

/** Whether an entry names nothing but stylesheets. */
export const isStyleOnly = (requests: string[] = []): boolean =>
  requests.length > 0 && requests.every((request) => STYLESHEET.test(withoutQuery(request)));

export const isScript = (name: string): boolean => /\.[cm]?js$/.test(withoutQuery(name));

export const isCss = (name: string): boolean => withoutQuery(name).endsWith('.css');
