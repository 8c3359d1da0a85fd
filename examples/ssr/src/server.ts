import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { render } from './render';

const types: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

const server = createServer(async (request, response) => {
  const { pathname } = new URL(request.url!, 'http://localhost');
  if (!extname(pathname)) {
    const client = {
      shell: await readFile('dist/index.html', 'utf8'),
      manifest: await readFile('dist/entrypoints.json', 'utf8'),
    };
    return response.setHeader('content-type', 'text/html').end(await render(pathname, client));
  }
  const file = await readFile(`dist${pathname}`).catch(() => undefined);
  response.writeHead(file ? 200 : 404, { 'content-type': types[extname(pathname)] ?? 'text/plain' }).end(file);
});
server.listen(Number(process.env.PORT ?? 3000), 'localhost', () =>
  console.log(`http://localhost:${(server.address() as AddressInfo).port}/`),
);
