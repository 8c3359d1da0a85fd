import { existsSync, lstatSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Compilation } from 'webpack';
import { publicPathOf } from '../../kit/compilation';
import { decodeUrl, escapeRegExp, isFile, relativePath, withoutQuery } from '../../shared/util';

const USUAL_HASH_LENGTH = 8;
const SIDECAR = /\.(?:map|LICENSE\.txt)$/;
const HOT_UPDATE = /\.hot-update\.(?:js|json)$/;
const NAME_PART = /\[(\w+)(?::(\d+))?\]/;
const BUNDLER_MARK = /\bwebpackChunk|__webpack_require__|\/\/ webpackBootstrap/;

/** Matches the names that a pattern gives, and captures their hash. */
function namesOf(pattern: string, hashLength: number): RegExp {
  const source = withoutQuery(pattern)
    .split(/(\[\w+(?::\d+)?\])/)
    .map((part) => {
      const [, key, length] = NAME_PART.exec(part) ?? [];
      if (!key) return escapeRegExp(part);
      if (key.endsWith('hash')) return `([\\da-f]{${length ?? hashLength}}|[\\da-f]{${length ?? USUAL_HASH_LENGTH}})`;
      return key === 'ext' ? '\\.\\w+' : '.*';
    });
  return new RegExp(`^${source.join('')}$`);
}

function readJson(file: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(readFileSync(file, 'utf8')) as object) };
  } catch {
    return {};
  }
}

/** Tells the files that builds left in a folder from those that somebody put there. */
export class Provenance {
  /** The size of each file that a build wrote, and 'named' for one that the user has been told of. */
  private readonly record: Map<string, unknown>;
  private readonly listed: string[];
  private readonly patterns: RegExp[];

  /** Make it before the build writes, while the last build's manifest is still there. */
  constructor(
    private readonly compilation: Compilation,
    private readonly folder: string,
    private readonly recordFile: string,
    patterns: string[],
  ) {
    this.record = new Map(Object.entries(readJson(recordFile)));
    this.patterns = patterns.map((pattern) => namesOf(pattern, compilation.outputOptions.hashDigestLength));
    const manifest = existsSync(join(folder, 'entrypoints.json')) ? readJson(join(folder, 'manifest.json')) : {};
    const prefix = publicPathOf(compilation);
    this.listed = Object.values(manifest).flatMap((url) =>
      typeof url === 'string' && url.startsWith(prefix) ? decodeUrl(withoutQuery(url.slice(prefix.length))) : [],
    );
  }

  /** A fresh clone has no record, and neither has the output of earlier releases. Then names and contents must tell. */
  private looksBuilt(name: string): boolean {
    const main = name.replace(SIDECAR, '');
    if (HOT_UPDATE.test(main) || this.listed.includes(main)) return true;
    const read = (file: string): Buffer =>
      isFile(join(this.folder, file)) ? readFileSync(join(this.folder, file)) : Buffer.alloc(0);
    return this.patterns.some((pattern) => {
      const [matches, hash] = pattern.exec(main) ?? [];
      if (!matches) return false;
      if (!hash) return BUNDLER_MARK.test(read(main).toString()) || read(`${main}.map`).includes('"webpack://');
      // Digits alone may be a date.
      if (/[a-f]/.test(hash) || BUNDLER_MARK.test(read(main).toString())) return true;
      const { compiler, outputOptions } = this.compilation;
      return String(
        compiler.webpack.util.createHash(outputOptions.hashFunction).update(read(main)).digest('hex'),
      ).startsWith(hash);
    });
  }

  wasBuilt(path: string): boolean {
    const name = relativePath(this.folder, path);
    const size = this.record.get(name);
    return typeof size === 'number' ? size === lstatSync(path).size : this.looksBuilt(name);
  }

  /** Notes what is in the folder now, and gives those of the kept files that have not been named before. */
  note(written: Iterable<string>, kept: string[]): string[] {
    const nameOf = (path: string): string => relativePath(this.folder, path);
    const unnamed = kept.filter((path) => this.record.get(nameOf(path)) !== 'named');
    const sizes = [...written].filter(isFile).map((path) => [nameOf(path), statSync(path).size]);
    try {
      mkdirSync(dirname(this.recordFile), { recursive: true });
      writeFileSync(
        this.recordFile,
        JSON.stringify(Object.fromEntries([...sizes, ...kept.map((path) => [nameOf(path), 'named'])])),
      );
    } catch {
      // Without a record, more is kept and nothing is lost.
    }
    return unnamed;
  }
}
