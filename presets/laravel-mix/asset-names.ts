import { posix } from 'node:path';
import type { PathData } from 'webpack';

const FONT = /\.(?:woff2?|ttf|eot|otf)$|font.*\.svg$/i;
const CURSOR = /\.(?:cur|ani)$/i;
/** A package's own folders of these names are left out of the path. */
const USUAL_FOLDERS = { fonts: /(?:fonts?|assets)\//g, images: /(?:images?|img|assets)\//g };

/** `images/logo.png?hash`, and `fonts/vendor/PACKAGE/icons.woff2?hash`. Templates link these by name. */
export function mixAssetName({ filename = '' }: PathData): string {
  const [, path = '', fragment = ''] = /^([^?#]*)[^#]*(.*)/.exec(filename)!;
  const kind = FONT.test(path) ? 'fonts' : 'images';
  const inPackage = /.*node_modules\/(.*)/.exec(path)?.[1];
  const name = inPackage ? `vendor/${inPackage.replace(USUAL_FOLDERS[kind], '')}` : posix.basename(path);
  return `${CURSOR.test(path) ? posix.basename(path) : `${kind}/${name}`}?[contenthash]${fragment}`;
}
