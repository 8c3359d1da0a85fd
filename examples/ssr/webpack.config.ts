import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { createConfig, defineFragment } from 'webpack-prefab';

/** Under `webpack serve`, pages come from the newest build of src/render.tsx. */
const rendering = defineFragment({
  name: 'rendering',
  config: (_, { root, onServe }) => ({
    plugins: [
      onServe(({ use }) =>
        use((request, response, next) => {
          if (!request.headers.accept?.includes('text/html')) return next();
          const get = async (file: string) => (await fetch(`http://${request.headers.host}/${file}`)).text();
          const page = async () => {
            // The dev server answers once it has built.
            const client = { shell: await get('index.html'), manifest: await get('entrypoints.json') };
            const load = createRequire(resolve(root, 'package.json'));
            for (const file in load.cache) if (file.startsWith(resolve(root, 'dist-ssr'))) delete load.cache[file];
            return load('./dist-ssr/js/render.js').render(request.url, client);
          };
          page().then((html) => response.setHeader('content-type', 'text/html').end(html), next);
        }),
      ),
    ],
  }),
});

export default [
  createConfig({ entry: './src/client.tsx', publicPath: '/', manifest: { imports: true } }, rendering()),
  createConfig({ entry: { main: './src/server.ts', render: './src/render.tsx' }, kind: 'ssr' }),
];
