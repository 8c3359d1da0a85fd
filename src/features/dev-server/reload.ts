import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Asset, Compilation, Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import { onAssets, textOf } from '../../kit/compilation';
import { reloadPages, whenListening, whenPageConnects, type Server } from '../../kit/dev-server';
import { digest } from '../../shared/util';

/** A page that has not connected by then never will. */
const PATIENCE = 120_000;

/** Hot updates cover neither a page nor the files that it links by URL. */
const needsReload = ({ name, info }: Asset): boolean =>
  Boolean(name.endsWith('.html') || info.copied || (info.sourceFilename && name.endsWith('.css')));

const asksForPage = ({ method, headers }: IncomingMessage): boolean =>
  method === 'GET' && Boolean(headers.accept?.startsWith('text/html'));

/**
 * A page forgets a chunk that an update takes away, as when a lazy route's file is renamed or missing, or its importer is
 * broken for a moment. It goes on showing that chunk's code, and no later update reaches it.
 */
function watchChunks(): (compilation: Compilation) => boolean {
  let known: unknown[] = [];
  let lost = false;
  return ({ chunks, errors }) => {
    const ids = new Set<unknown>([...chunks].map((chunk) => chunk.id));
    lost ||= known.some((id) => !ids.has(id));
    // Those that splitting makes come and go, and their modules stay.
    known = [...chunks].filter((chunk) => !chunk.chunkReason).map((chunk) => chunk.id);
    if (errors.length || !lost) return false;
    lost = false;
    return true;
  };
}

/** No hot update reaches a worker. An edit that breaks the build counts once the build works again. */
function watchWorkers(compiler: Compiler): (compilation: Compilation) => boolean {
  let edited = false;
  return ({ chunks, chunkGraph, errors }) => {
    const workers = [...chunks].filter((chunk) => !chunk.canBeInitial() && chunk.hasRuntime());
    const modules = workers
      .flatMap((worker) => [...worker.getAllReferencedChunks()])
      .flatMap((chunk) => [...chunkGraph.getChunkModulesIterable(chunk)]);
    edited ||= modules.some((module) => compiler.modifiedFiles?.has(module.nameForCondition() ?? ''));
    if (errors.length || !edited) return false;
    edited = false;
    return true;
  };
}

/**
 * Reloads the browser when a page's HTML changes. A page that is loading hears of no change, and may get files from both
 * sides of it. So one that was sent before an edit is reloaded as soon as it connects.
 */
export function keepPagesCurrent(compiler: Compiler): void {
  let server: Server | undefined;
  let edits = 0;
  let loading: { edits: number; time: number }[] = [];

  whenListening(compiler, (listening) => {
    server = listening;
    server.server?.prependListener('request', (request: IncomingMessage, response: ServerResponse) => {
      if (asksForPage(request)) response.on('finish', () => loading.push({ edits, time: Date.now() }));
    });
    whenPageConnects(server, (client) => {
      loading = loading.filter(({ time }) => Date.now() - time < PATIENCE);
      // There is no telling which of the pages this is.
      if (loading.some((page) => page.edits < edits)) reloadPages(listening, client);
      loading.shift();
    });
  });

  const watchers = [watchChunks(), watchWorkers(compiler)];
  let built: string | undefined;
  let shown: { pages: string | undefined; hash: string | undefined } | undefined;
  onAssets(compiler, 'pageChanges', (compilation) => {
    if (!compilation.errors.length)
      built = digest(compilation.getAssets().filter(needsReload).map(textOf).sort().join(), 16);
  });
  compiler.hooks.done.tap({ name: 'PrefabDevServer', stage: STAGES.done.reloadPages }, ({ compilation }) => {
    const { hash } = compilation;
    const beyondUpdates = watchers.map((asks) => asks(compilation)).includes(true);
    const pagesChanged = beyondUpdates || (shown !== undefined && built !== shown.pages);
    // Compiling a lazy import changes the hash too, and is no edit.
    const saved = Boolean(compiler.modifiedFiles?.size || compiler.removedFiles?.size);
    if (pagesChanged || (shown && saved && hash !== shown.hash)) edits++;
    if (pagesChanged && server) reloadPages(server);
    shown = { pages: built, hash };
  });
}
