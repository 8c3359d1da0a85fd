// Puts the places in a page's stack back into the sources, for the overlay.

import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { LEAST_UPPER_BOUND, originalPositionFor, sourceContentFor, TraceMap } from '@jridgewell/trace-mapping';
import type { Compiler } from 'webpack';
import { runFirst } from '../../kit/compilation';
import type { DevServer } from '../../kit/context';
import { isInside, NODE_MODULES, once } from '../../shared/util';

const ROUTE = '/__prefab/stack?';
const PLACE = /https?:\/\/[^/\s]+(\/[^\s?]*?)(?:\?\S*?)?:(\d+):(\d+)/g;
const MOST_MAPS = 500;

function excerpt(text: string, line: number): string {
  const lines = text
    .split(/\r?\n/)
    .map((code, at) => `${at + 1 === line ? '>' : ' '} ${String(at + 1).padStart(4)} | ${code.slice(0, 200)}`);
  return lines.slice(Math.max(0, line - 3), line + 2).join('\n');
}

export function mapStacks(compiler: Compiler, server: DevServer): void {
  /** Each script's map as it was when the script was sent. After a hot update, the page still runs that one. */
  const maps = new Map<string, () => TraceMap>();
  function keepMap(path: string): void {
    const file = join(compiler.outputPath, `${unescape(path.slice(server.path.length))}.map`);
    if (!isInside(compiler.outputPath, file)) return;
    compiler.outputFileSystem!.readFile(file, (error, content) => {
      if (error) return;
      maps.delete(path);
      maps.set(
        path,
        once(() => new TraceMap(String(content))),
      );
      // Hot updates would add up without end.
      if (maps.size > MOST_MAPS) maps.delete([...maps.keys()].find((name) => name.includes('hot-update')) ?? '');
    });
  }
  function inSources(stack: string): string {
    let shown = '';
    const mapped = stack.replace(PLACE, (place, path: string, line: string, column: string) => {
      const map = maps.get(path)?.();
      const at = { line: Math.max(1, Number(line)), column: Math.max(0, Number(column) - 1) };
      const found =
        map &&
        [originalPositionFor(map, at), originalPositionFor(map, { ...at, bias: LEAST_UPPER_BOUND })].find(
          ({ source }) => source,
        );
      if (!found?.source) return place;
      const name = `${found.source.replace(/^webpack:\/\/[^/]*\/(?:[^/.][^/]*\/(?=\.))?(?:\.\/)?|\?.*/g, '')}:${found.line}`;
      const text = NODE_MODULES.test(`/${name}`) ? null : sourceContentFor(map!, found.source);
      if (text) shown ||= `${name}\n\n${excerpt(text, found.line)}\n\n`;
      return name;
    });
    return mapped.replace(/^(?= +at |.*@.*:\d+$)/m, () => shown);
  }

  runFirst(compiler, require.resolve('./stack-client'));
  server.use(({ url = '' }, response, next) => {
    const path = url.replace(/\?.*/s, '');
    if (/\.m?js$/.test(path) && path.startsWith(server.path)) response.on('finish', () => keepMap(path));
    if (!url.startsWith(ROUTE)) return next();
    response.setHeader('content-type', 'text/plain; charset=utf-8').setHeader('x-content-type-options', 'nosniff');
    response.end(inSources(unescape(url.slice(ROUTE.length))));
  });
}
