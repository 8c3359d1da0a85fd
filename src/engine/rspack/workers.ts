import type { Compiler } from 'webpack';
import { SCRIPT_FILE } from '../../shared/file-types';
import { AUDIO_WORKLET_CALLS } from '../worklets';
import { addRules, own } from './compiler';

const OTHER_WORKLETS = ['paint', 'layout', 'animation'].map((kind) => `CSS.${kind}Worklet.addModule()`);

export function workers(compiler: Compiler, nameOf: (source: string) => string): void {
  const { parser } = own(compiler).options.module;
  parser.javascript = { worker: ['...', ...AUDIO_WORKLET_CALLS, ...OTHER_WORKLETS], ...parser.javascript };
  addRules(compiler, {
    test: [SCRIPT_FILE, /\.(?:vue|svelte)$/],
    enforce: 'post',
    use: [{ loader: require.resolve('./service-worker.loader'), options: { nameOf }, codeFilter: /serviceWorker/ }],
  });
}
