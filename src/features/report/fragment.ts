import { defineFragment } from '../../kit/fragment';
import { ErrorsPlugin } from './errors';
import { ProgressBarPlugin, SizeTablePlugin } from './terminal';

export const report = defineFragment()({
  config(_, { commandLine: { cli, json, serve, progress, color }, env, kind, engine }) {
    // Under another program, and under --json, the terminal is not ours.
    const talks = cli && !json;
    return {
      // --json must keep webpack's full statistics.
      ...(talks && {
        stats: {
          preset: 'errors-warnings',
          errorStack: false,
          errorDetails: false,
          errorCause: false,
          moduleTrace: false,
        },
      }),
      plugins: [
        new ErrorsPlugin(engine),
        ...(talks && !progress ? [new ProgressBarPlugin()] : []),
        ...(talks ? [new SizeTablePlugin(env, !serve, color, kind !== 'ssr')] : []),
      ],
    };
  },
});
