import { company, notice } from '@example/preset';
import { createConfig } from 'webpack-prefab';

export default createConfig(company, notice({ owners: ['...', 'the shop'] }), {
  budgets: { js: '250 kB' },
  // The shop leaves out the ending of its MDX files.
  fragments: { mdx: { resolve: { extensions: ['...', '.mdx'] } } },
});
