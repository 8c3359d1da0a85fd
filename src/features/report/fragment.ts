import { defineFragment } from '../../kit/fragment';
import { isForNode, projectOf } from '../../kit/project';
import { ErrorsPlugin } from './errors';
import { ProgressBarPlugin, SizeTablePlugin } from './terminal';

export const report = defineFragment({
  name: 'report',
  config(_, context) {
    const { env, kind, serve, commandLine, engine } = projectOf(context);
    const { cli, json, progress, color } = commandLine;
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
        ...(talks ? [new SizeTablePlugin(env, !serve, color, !isForNode(kind))] : []),
      ],
    };
  },
});
