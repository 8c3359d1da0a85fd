import { createHash } from 'node:crypto';
import { extname, posix } from 'node:path';
import type { Chunk, Compilation, Compiler } from 'webpack';
import { engineOf, onAssets, publicPathOf, textOf, updateInfo } from '../../kit/compilation';
import { withoutServerTags } from '../../markup/server-tags';
import { isCss, isScript } from '../../shared/file-types';
import { applyEdits, decodeUrl, digest, withoutQuery, type Edit } from '../../shared/util';

const PLACEHOLDER = /sha384-[\da-f]{64}/g;
/** What an HTML plugin of the user's may write. */
const OTHER_PAGE = /\.(?:htm|php|twig|erb)$/i;
const CHECKED_LINK = /stylesheet|preload/;
const TYPES = { js: isScript, css: isCss };

/** As long as the hash that takes its place, so that source maps stay right. */
const placeholder = (chunk: Chunk, type: string): string => `sha384-${digest(`${type} ${chunk.id}`, 64)}`;

function hashOf(compilation: Compilation, file: string): string {
  const integrity = `sha384-${createHash('sha384').update(compilation.getAsset(file)!.source.buffer()).digest('base64')}`;
  updateInfo(compilation, file, { integrity });
  return integrity;
}

/** Adds subresource integrity to lazy chunks and to pages, and notes each hash in the asset's info. */
export class IntegrityPlugin {
  constructor(private readonly pages: string[]) {}

  apply(compiler: Compiler): void {
    engineOf(compiler).integrity(compiler, placeholder);
    const endings = ['.html', ...this.pages.map((page) => extname(page))];
    const isPage = (name: string): boolean => endings.includes(extname(name)) || OTHER_PAGE.test(name);
    // A runtime's own name stays right: it changes with the name of any chunk it lists.
    onAssets(compiler, 'integrity', (compilation) => {
      fillRuntimes(compilation);
      for (const chunk of compilation.chunks) for (const file of chunk.files) hashOf(compilation, file);
      for (const { name, info } of compilation.getAssets())
        if (isPage(name) && !info.copied && !info.sourceFilename) fillPage(compilation, name);
    });
  }
}

function fillRuntimes(compilation: Compilation): void {
  const { RawSource } = compilation.compiler.webpack.sources;
  for (const chunk of compilation.chunks) {
    if (!chunk.hasRuntime()) continue;
    const hashes = new Map<string, string>();
    for (const lazy of chunk.getAllAsyncChunks()) {
      for (const [type, matches] of Object.entries(TYPES)) {
        const file = [...lazy.files].find(matches);
        hashes.set(placeholder(lazy, type), file ? hashOf(compilation, file) : '');
      }
    }
    for (const file of hashes.size ? [...chunk.files].filter(isScript) : []) {
      const code = textOf(compilation.getAsset(file)!).replace(PLACEHOLDER, (mark) => hashes.get(mark) ?? mark);
      compilation.updateAsset(file, new RawSource(code));
    }
  }
}

function fillPage(compilation: Compilation, page: string): void {
  const { attribute, parseElements } = require('../../markup/dom') as typeof import('../../markup/dom');
  const html = textOf(compilation.getAsset(page)!);
  const prefix = publicPathOf(compilation);
  const files = new Map(compilation.getAssets().map(({ name }) => [withoutQuery(name), name]));

  const edits = parseElements(withoutServerTags(html)).flatMap((element): Edit[] => {
    const { tagName, sourceCodeLocation } = element;
    const linked = tagName === 'link' && CHECKED_LINK.test(attribute(element, 'rel') ?? '');
    if (tagName !== 'script' && !linked) return [];
    const url = attribute(element, linked ? 'href' : 'src');
    if (!url?.startsWith(prefix) || !sourceCodeLocation || attribute(element, 'integrity') !== undefined) return [];
    const path = decodeUrl(withoutQuery(url.slice(prefix.length)));
    const file = files.get(prefix ? path : posix.join(posix.dirname(page), path));
    if (!file || !(isScript(file) || isCss(file))) return [];
    const at = sourceCodeLocation.startOffset + tagName.length + 1;
    const crossOrigin =
      attribute(element, 'crossorigin') === undefined
        ? ` crossorigin="${compilation.outputOptions.crossOriginLoading || 'anonymous'}"`
        : '';
    return [{ start: at, end: at, text: ` integrity="${hashOf(compilation, file)}"${crossOrigin}` }];
  });
  compilation.updateAsset(page, new compilation.compiler.webpack.sources.RawSource(applyEdits(html, edits)));
}
