export interface CopyPattern {
  /** A file, a folder or a glob, relative to `root`. */
  from: string;
  /**
   * A folder in `outDir`; for a single file, a name with an extension renames it. With `[path]`, `[folder]`, `[name]`, `[contenthash]`
   * or `[ext]`, it is the pattern of each file's name. @default `outDir` itself */
  to?: string;
  /** Tested on each file's path below `from`. @default every file */
  filter?: RegExp;
  /** @default none: files are copied byte for byte */
  transform?: (content: Buffer, path: string) => string | Buffer | Promise<string | Buffer>;
}

export interface CopyOptions {
  /** The folder whose files are copied as they are. @default 'public' */
  publicDir?: string | false;
  /** More to copy. @default [] */
  patterns?: (CopyPattern | '...')[];
  /** Files to join without bundling them, by the name in `outDir`: `{ 'js/old.js': ['a.js', 'plugins/*.js'] }`. @default {} */
  join?: Record<string, string[]>;
}
