import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';

function page() {
  const { entrypoints, integrity = {} } = JSON.parse(readFileSync('public/build/entrypoints.json', 'utf8'));
  const check = (url) => (integrity[url] ? `integrity="${integrity[url]}"` : '');
  const links = (entry, media) =>
    entrypoints[entry].css.map((url) => `<link rel="stylesheet" href="${url}" media="${media}" ${check(url)}>`);
  const scripts = entrypoints.app.js.map((url) => `<script defer src="${url}" ${check(url)}></script>`);
  return [
    '<!doctype html><title>Back end</title>',
    ...links('app', 'all'),
    ...links('print', 'print'),
    ...scripts,
    '<h1>From the server</h1>',
  ].join('');
}

const server = createServer(async (request, response) => {
  const { pathname } = new URL(request.url, 'http://localhost');
  if (pathname === '/') return response.setHeader('content-type', 'text/html').end(page());
  const file = await readFile(`public${pathname}`).catch(() => undefined);
  response
    .writeHead(file ? 200 : 404, { 'content-type': pathname.endsWith('.css') ? 'text/css' : 'text/javascript' })
    .end(file);
});
server.listen(process.env.PORT ?? 3000, 'localhost', () => console.log(`http://localhost:${server.address().port}/`));
