import { isFile, NODE_MODULES, withoutQuery } from './util';

const endingIn = (extensions: string[]): RegExp => new RegExp(`\\.(?:${extensions.join('|')})$`, 'i');

const PLAIN_SCRIPTS = ['js', 'mjs', 'cjs'];
const COMPILED_SCRIPTS = ['ts', 'mts', 'cts', 'tsx', 'jsx'];

/** Scripts in any language that the preset reads. */
export const SCRIPT_FILE = endingIn([...PLAIN_SCRIPTS, ...COMPILED_SCRIPTS]);
/** Those that a browser or Node runs as they are. */
export const PLAIN_SCRIPT = endingIn(PLAIN_SCRIPTS);
/** Those that neither does. */
export const COMPILED_SCRIPT = endingIn(COMPILED_SCRIPTS);

const BUILT_IN_STYLES = ['css', 'pcss', 'postcss', 'sss', 'scss', 'sass', 'less'];

/** Stylesheets in the languages that the preset reads. */
export const BUILT_IN_STYLESHEET = endingIn(BUILT_IN_STYLES);
export const CSS_MODULE = endingIn(BUILT_IN_STYLES.map((extension) => `module\\.${extension}`));
/** Stylesheets in any language, including those that a user's fragment adds. */
export const STYLESHEET = endingIn([...BUILT_IN_STYLES, 'styl', 'stylus']);

/** Small ones of these are inlined. */
export const IMAGE_OR_FONT =
  /\.(?:a?png|jpe?g|jfif|pjpeg|gif|svg|webp|avif|jxl|bmp|ico|cur|tiff?|woff2?|ttf|otf|eot)$/i;

/** Always files: browsers will not open, stream or resolve URLs against a `data:` URL of these. */
const MEDIA =
  /\.(?:mp4|m4v|webm|ogv|mov|mp3|wav|flac|aac|m4a|og[ga]|opus|vtt|srt|pdf|webmanifest|glb|bin|hdr|exr|ktx2|obj|fbx|usdz)$/i;

export const ASSET_FILE = new RegExp(`${IMAGE_OR_FONT.source}|${MEDIA.source}`, 'i');

/** Whether an entry names nothing but stylesheets. */
export const isStyleOnly = (requests: string[] = []): boolean =>
  requests.length > 0 && requests.every((request) => STYLESHEET.test(withoutQuery(request)));

/** These two take the name of an emitted file. */
export const isScript = (name: string): boolean => PLAIN_SCRIPT.test(withoutQuery(name));

export const isCss = (name: string): boolean => withoutQuery(name).endsWith('.css');

/** Files that an import gives the content of. */
export const CONTENT_FILE = /\.(?:txt|html?|md|markdown|csv|tsv|xml|ya?ml|toml|json5|gltf)$/i;

/** The script that an installed package has compiled from this source, and ships beside it. */
export function compiledTwin(file: string): string | undefined {
  if (!COMPILED_SCRIPT.test(file) || !NODE_MODULES.test(file)) return undefined;
  return [file.replace(/[jt]sx?$/i, 'js')].find(isFile);
}

/** Whether a file is a script of an installed package, as it runs. */
export const isPublished = (file: string): boolean => NODE_MODULES.test(file) && PLAIN_SCRIPT.test(file);
