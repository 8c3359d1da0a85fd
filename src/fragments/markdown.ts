import { defineFragment } from '../fragment';
import { flag, loaderPath } from '../rules';

export const markdown = defineFragment()({
  config: () => ({
    module: {
      rules: [
        {
          // import { html, frontMatter } from './post.md'
          test: /\.(?:md|markdown)$/i,
          dependency: { not: 'url' },
          resourceQuery: { not: flag('raw', 'url', 'inline') },
          type: 'javascript/auto',
          use: [loaderPath('markdown')],
        },
      ],
    },
  }),
});
