import type { Compiler } from 'webpack';
import { addError, initialFiles, onAssets, shippedAssets, sizeOf } from '../../kit/compilation';
import { isCss, isScript } from '../../shared/file-types';
import { folderOf, packagesOf } from './packages';
import { formatSize, gzipSize, moduleSizes, type ModuleSize } from './sizes';

const excess = (size: number, limit: number, key: string): string =>
  `${formatSize(size - limit)} over the budget of ${formatSize(limit)} ("budgets.${key}")`;

const largest = (title: string, items: ModuleSize[]): string =>
  items.length
    ? `Its largest ${title}, before minifying:\n${items
        .slice(0, 5)
        .map(({ name, size }) => `${formatSize(size).padStart(11)}  ${name}\n`)
        .join('')}`
    : '';

export class BudgetsPlugin {
  constructor(private readonly limits: Record<'js' | 'css' | 'asset', number | undefined>) {}

  apply(compiler: Compiler): void {
    onAssets(compiler, 'budgets', async (compilation) => {
      for (const [name, entrypoint] of compilation.entrypoints) {
        for (const type of ['js', 'css'] as const) {
          const limit = this.limits[type];
          if (limit === undefined) continue;
          const files = initialFiles(compilation, entrypoint).filter(type === 'js' ? isScript : isCss);
          const sizes = await Promise.all(files.map((file) => gzipSize(compilation.getAsset(file)!.source.buffer())));
          const total = sizes.reduce((sum, size) => sum + size, 0);
          if (total <= limit) continue;
          const chunks = [...compilation.chunks].filter((chunk) => files.some((file) => chunk.files.has(file)));
          const modules = moduleSizes(compilation, chunks, type === 'css');
          const packages = packagesOf(compiler.context, modules).map((each) => ({
            ...each,
            name: `${each.name} ${each.version}`,
          }));
          addError(
            compilation,
            `The entry "${name}" loads ${formatSize(total)} of gzipped ${type.toUpperCase()} at start, ${excess(total, limit, type)}.\n` +
              largest('packages', packages) +
              largest(
                'modules of your own',
                modules.filter((each) => !folderOf(each.name)),
              ) +
              'Load some of them with import(), or raise the budget.',
          );
        }
      }
      const { asset: limit = Infinity } = this.limits;
      for (const asset of shippedAssets(compilation)) {
        const [name, size] = [asset.name, sizeOf(asset)];
        if (isScript(name) || isCss(name) || size <= limit) continue;
        addError(
          compilation,
          `${name} has ${formatSize(size)}, ${excess(size, limit, 'asset')}. Shrink it, or raise the budget.`,
        );
      }
    });
  }
}
