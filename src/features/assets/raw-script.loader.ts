import type { LoaderContext } from 'webpack';
import { sourceError } from '../../shared/errors';
import { COMPILED_SCRIPT } from '../../shared/file-types';
import { staticImports } from '../../shared/imports';
import { isPlainUtf8 } from '../../shared/text';
import { isRelativeUrl } from '../../shared/util';

export const raw = true;

/** `new URL('./x.ts', import.meta.url)` outside a call that the bundler knows gives the file as it is. That may not run. */
export default function rawScript(this: LoaderContext<unknown>, bytes: Buffer): Buffer {
  const typed = COMPILED_SCRIPT.test(this.resourcePath);
  // `.ts` is also a kind of video.
  const [needed] = isPlainUtf8(bytes) ? staticImports(bytes.toString()).filter(isRelativeUrl) : [];
  if (needed || (typed && isPlainUtf8(bytes))) {
    const cause =
      `this file is used by its URL, so it is emitted as it is, ${needed ? `without "${needed}", which it imports` : 'and a browser cannot run it'}. ` +
      'To have it compiled, write its new URL() directly in new Worker(), navigator.serviceWorker.register() or ' +
      'context.audioWorklet.addModule(), where the variable is called context. To use it as it is, import it with ?url.';
    this.emitWarning(sourceError(this.rootContext, this.resourcePath, cause));
  }
  return bytes;
}
