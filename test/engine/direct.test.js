const { project } = require('../support');

const LIST_FILES =
  "({ hooks }) => hooks.done.tap('x', ({ compilation }) => console.log([...compilation.fileDependencies].join()))";

// The shortcut runs css-loader and the extractor by hand. Any stacked loader switches it off.
test.each(['production', 'development'])(
  'plain stylesheets come out the same without the shortcut, in %s',
  async (env) => {
    const files = {
      'same.cjs': 'module.exports = (css) => css;',
      'node_modules/kit/kit.css': '/*! licence */ .kit { top: 0 }',
      'src/a.css': '.a { content: "`${a}\\\\" } :export { gap: 1px }',
      'src/b.module.css': '.default, .big-title { top: 0 } .c { composes: big-title } @keyframes k { to { top: 1px } }',
      'src/index.js':
        "import 'kit/kit.css'; import { gap } from './a.css'; import * as b from './b.module.css'; globalThis.result = [gap, { ...b }];",
    };
    const results = [];
    for (const rules of ['', "{ test: /\\.css$/, enforce: 'pre', loader: require.resolve('./same.cjs') }"]) {
      const site = project(
        files,
        `merge(createConfig({ env: '${env}', devtool: false }), { module: { rules: [${rules}] }, plugins: [${LIST_FILES}] })`,
      );
      const viaSecondModule = (await site.build()).includes('css-loader/dist/runtime/api.js');
      results.push({ viaSecondModule, css: site.css, exports: await site.evaluate() });
    }
    expect(results[0]).toEqual({ ...results[1], viaSecondModule: false });
    expect(results[1]).toMatchObject({ viaSecondModule: true, css: expect.stringContaining('.kit') });
  },
);
