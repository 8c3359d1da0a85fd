import { defineFragment } from '../../kit/fragment';
import { flag } from '../../kit/rules';

export const markdown = defineFragment({
  name: 'markdown',
  config: () => ({
    module: {
      rules: [
        {
          // import { html, frontMatter } from './post.md'
          test: /\.(?:md|markdown)$/i,
          dependency: { not: 'url' },
          resourceQuery: { not: flag('raw', 'url', 'inline') },
          type: 'javascript/auto',
          use: [require.resolve('./markdown.loader')],
        },
      ],
    },
  }),
});
