import { resolve } from 'node:path';
import type { Compilation, Compiler } from 'webpack';
import { initialFiles, shippedAssets } from '../../kit/compilation';
import { defineFragment } from '../../kit/fragment';
import { isCss } from '../../shared/file-types';
import * as is from '../../shared/schema';
import { importChains, shippedPackages } from './packages';
import { changesSince, readBaseline, type Report } from './report-file';
import { gzipSize, moduleSizes } from './sizes';
import { renderReport, type BundleFile } from './treemap';

export interface AnalyzeOptions {
  /** The `report.json` of an earlier build, relative to `root`. The build prints what has grown or shrunk since. @default none */
  baseline?: string;
}

function measure(compilation: Compilation): Promise<BundleFile[]> {
  const chunks = new Map(
    [...compilation.chunks].flatMap((chunk) => [...chunk.files].map((file) => [file, chunk] as const)),
  );
  const files = shippedAssets(compilation).filter(({ name }) => chunks.has(name));
  return Promise.all(
    files.map(async ({ name, source }) => {
      const [bytes, modules] = [source.buffer(), moduleSizes(compilation, [chunks.get(name)!], isCss(name))];
      return { name, size: bytes.length, gzip: await gzipSize(bytes), modules };
    }),
  );
}

function reportOf(compilation: Compilation, files: BundleFile[], chains: Map<string, string[]>): Report {
  const entries = [...compilation.entrypoints].map(([name, entrypoint]) => {
    const own = files.filter((file) => initialFiles(compilation, entrypoint).includes(file.name));
    const total = (key: 'size' | 'gzip'): number => own.reduce((sum, file) => sum + file[key], 0);
    return { name, size: total('size'), gzip: total('gzip'), files: own.map((file) => file.name) };
  });
  const packages = shippedPackages(compilation).map((each) => ({ ...each, via: chains.get(each.path) ?? [] }));
  return { version: 1, entries, files: files.map(({ name, size, gzip }) => ({ name, size, gzip })), packages };
}

export const analyze = defineFragment<AnalyzeOptions>({
  name: 'analyze',
  schema: is.options<AnalyzeOptions>({ baseline: is.name }),
  config({ baseline }, { root, format, bundler, onAssets }) {
    const stem = format && format !== 'esm' ? `report.${format}` : 'report';
    let chains = new Map<string, string[]>();
    let changes = '';
    function apply({ hooks }: Compiler): void {
      hooks.thisCompilation.tap('PrefabAnalyze', (compilation) =>
        compilation.hooks.seal.tap('PrefabAnalyze', () => void (chains = importChains(compilation))),
      );
      hooks.afterDone.tap('PrefabAnalyze', () => void process.stdout.write(changes));
    }
    const writing = onAssets(bundler.Compilation.PROCESS_ASSETS_STAGE_REPORT, async (compilation) => {
      const files = await measure(compilation);
      const report = reportOf(compilation, files, chains);
      const texts = { html: renderReport(files, report.packages), json: `${JSON.stringify(report, null, 2)}\n` };
      for (const [ending, text] of Object.entries(texts))
        compilation.emitAsset(`${stem}.${ending}`, new bundler.sources.RawSource(text), { minimized: true });
      const earlier = baseline && readBaseline(resolve(root, baseline), baseline);
      if (typeof earlier === 'string') compilation.warnings.push(new bundler.WebpackError(earlier));
      changes = typeof earlier === 'object' ? changesSince(earlier, report, baseline!) : '';
    });
    return { plugins: [{ apply }, writing] };
  },
});
