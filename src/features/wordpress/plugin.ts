import type { Compiler } from 'webpack';
import { adoptExtraction } from './extraction';

export class WordPressPlugin {
  /** A theme reads the version of a stylesheet from the asset file that comes with its entry's script. */
  readonly keepsStyleScripts = true;

  apply(compiler: Compiler): void {
    const debugs = JSON.stringify(compiler.options.mode !== 'production');
    new compiler.webpack.DefinePlugin({ SCRIPT_DEBUG: debugs, 'globalThis.SCRIPT_DEBUG': debugs }).apply(compiler);
    adoptExtraction(compiler);
  }
}
