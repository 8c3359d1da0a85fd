import { styleText } from 'node:util';
import type { Compilation, Compiler } from 'webpack';
import { STAGES } from '../../engine/stages';
import { onAssets, shippedAssets, sizeOf } from '../../kit/compilation';
import { importedBy } from '../../kit/lazy-imports';
import { isCss, isScript } from '../../shared/file-types';
import { relativePath, withoutQuery } from '../../shared/util';
import { formatSize, gzipSize } from './sizes';

const MAX_ROWS = 20;
const BAR_WIDTH = 24;

type Paint = (style: Parameters<typeof styleText>[0], text: string) => string;

const COMPRESSIBLE = /\.(?:html|svg|json|wasm)$/;
const COMPRESSED = /\.(?:gz|br|zst)$/;

export class ProgressBarPlugin {
  readonly reportsOnly = true;

  apply(compiler: Compiler): void {
    const { stderr } = process;
    if (!stderr.isTTY || process.env.TERM === 'dumb') return;
    let drawnAt = 0;
    let building = false;
    const show = (text: string): boolean => stderr.write(`\r${text.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
    compiler.hooks.compile.tap('PrefabProgress', () => void (building = true));
    // Writing the cache reports progress too, long after the table is out.
    compiler.hooks.done.tap({ name: 'PrefabProgress', stage: STAGES.done.endProgress }, () => {
      building = false;
      show('');
    });
    new compiler.webpack.ProgressPlugin((fraction, step) => {
      if (!building || Date.now() - drawnAt < 80) return;
      drawnAt = Date.now();
      show(
        `${'█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')} ${Math.round(fraction * 100)}% ${step}`,
      );
    }).apply(compiler);
  }
}

interface Row {
  name: string;
  size: number;
  gzip?: number;
  /** What `import()` asks for, if the file is lazy. */
  sources?: string[];
}

function sourcesOf(compilation: Compilation, file: string): string[] {
  const chunk = [...compilation.chunks].find(({ files }) => files.has(file));
  // A few name it well enough, and a shared file may have thousands.
  const groups = chunk && !chunk.canBeInitial() ? [...chunk.groupsIterable].slice(0, 3) : [];
  return [...new Set(groups.flatMap((group) => importedBy(compilation, group)))].sort();
}

function table(rows: Row[], hidden: Row[], folder: string, paint: Paint): string[] {
  const width = Math.max(...rows.map(({ name }) => name.length));
  const lines = rows.map(({ name, size, gzip, sources = [] }) => {
    const named = sources.length
      ? paint('dim', `  ${sources.slice(0, 2).join(', ')}${sources.length > 2 ? ', …' : ''}`)
      : '';
    const zipped = gzip === undefined ? '' : paint('dim', `${formatSize(gzip).padStart(11)} gzip`);
    return `  ${paint('dim', folder)}${paint('cyan', name.padEnd(width))}${formatSize(size).padStart(11)}${zipped}${named}`;
  });
  const rest = formatSize(hidden.reduce((sum, row) => sum + row.size, 0));
  return hidden.length ? [...lines, paint('dim', `  and ${hidden.length} smaller files, ${rest}`)] : lines;
}

/** Ends a build with its largest files, and a rebuild with one line. */
export class SizeTablePlugin {
  readonly reportsOnly = true;

  constructor(
    private readonly env: string,
    private readonly withTable: boolean,
    private readonly color: boolean,
    /** Whether browsers download the files, so that their size after gzip counts. */
    private readonly served: boolean,
  ) {}

  apply(compiler: Compiler): void {
    // A user who sets `stats`, by a merge or a flag, has asked for webpack's own output.
    const { stats } = compiler.options;
    if (typeof stats !== 'object' || stats.preset !== 'errors-warnings') return;
    let lines: Promise<string[]> | undefined;
    let first = this.withTable;
    const paint: Paint = this.color && process.stdout.isTTY && !process.env.NO_COLOR ? styleText : (_, text) => text;

    onAssets(compiler, 'sizeTable', (compilation) => {
      if (!first || compilation.errors.length) return;
      // One file may be named with several queries.
      const files = new Map(shippedAssets(compilation).map((asset) => [withoutQuery(asset.name), asset]));
      const isCompressedCopy = (name: string): boolean =>
        COMPRESSED.test(withoutQuery(name)) && files.has(withoutQuery(name).replace(COMPRESSED, ''));
      const rows = [...files.values()]
        .filter(({ name }) => !name.endsWith('.LICENSE.txt') && !isCompressedCopy(name))
        .map((asset) => ({ name: withoutQuery(asset.name), size: sizeOf(asset), asset }))
        .sort((a, b) => b.size - a.size);
      // Only the rows shown are gzipped, and that runs while the files are written.
      const shown = rows.slice(0, MAX_ROWS).map(async ({ asset, ...row }) => {
        const sources = sourcesOf(compilation, asset.name);
        const compressible = this.served && (isScript(row.name) || isCss(row.name) || COMPRESSIBLE.test(row.name));
        return { ...row, sources, gzip: compressible ? await gzipSize(asset.source.buffer()) : undefined };
      });
      const folder = `${relativePath(process.cwd(), compiler.outputPath) || '.'}/`;
      lines = Promise.all(shown).then((measured) =>
        table(
          measured.sort((a, b) => (a.name < b.name ? -1 : 1)),
          rows.slice(MAX_ROWS),
          folder,
          paint,
        ),
      );
    });

    compiler.hooks.done.tapPromise('PrefabSizeTable', async (result) => {
      if (result.hasErrors()) return;
      const seconds = ((result.endTime! - result.startTime!) / 1000).toFixed(2);
      process.stdout.write(
        [...((await lines) ?? []), `${paint('green', 'Built')} ${this.env} in ${seconds} s\n`].join('\n'),
      );
      lines = undefined;
      first = false;
    });
  }
}
