import { text } from 'node:stream/consumers';
import { prerenderToNodeStream } from 'react-dom/static';
import { App } from './App';

/** The source of each lazy route. */
const routes: Record<string, string> = { '/menu': 'src/Menu.tsx' };

export async function render(path: string, client: { shell: string; manifest: string }): Promise<string> {
  const { js = [], css = [] } = JSON.parse(client.manifest).imports[routes[path] ?? ''] ?? {};
  const links = [
    ...js.map((url: string) => `<link rel="preload" as="script" href="${url}">`),
    ...css.map((url: string) => `<link rel="stylesheet" href="${url}">`),
  ];
  const markup = await text((await prerenderToNodeStream(<App path={path} />)).prelude);
  return client.shell.replace('</head>', () => `${links.join('')}</head>`).replace('<!--ssr-outlet-->', () => markup);
}
