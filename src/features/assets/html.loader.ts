import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { joinHoles, linkHoles } from '../../kit/linking';
import { findReferences } from '../../markup/references';
import { decodeHtml } from '../../shared/text';

export const raw = true;

/** `import text from './card.html'` */
export default function htmlLoader(this: LoaderContext<unknown>, bytes: Buffer): string {
  try {
    const html = decodeHtml(bytes);
    return `export default ${joinHoles(html, linkHoles(this, findReferences(html, this.context)))};`;
  } catch (error) {
    throw inFile(this, error);
  }
}
