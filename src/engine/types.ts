export interface CopyPattern {
  /** A file, a folder or a glob, relative to `root`. */
  from: string;
  /** A folder in `outDir`; for a single file, a name with an extension renames it. @default `outDir` itself */
  to?: string;
  /** @default none: files are copied byte for byte */
  transform?: (content: Buffer, path: string) => string | Buffer | Promise<string | Buffer>;
}

export type HtmlPlugin = typeof import('html-webpack-plugin');
