type Names = (string | RegExp)[];

export interface SafelistGroups {
  /** Names of classes, ids and tags. @default [] */
  standard?: Names;
  /** Names whose descendant selectors are kept too. @default [] */
  deep?: RegExp[];
  /** Keeps a whole selector if any part of it matches. @default [] */
  greedy?: RegExp[];
}

export type Safelist = Names | SafelistGroups;

export interface PurgeOptions {
  /** Globs of more files that mention class names, such as PHP templates. @default [] */
  content?: string[];
  /** Selectors to keep although nothing mentions them, as PurgeCSS takes them. @default [] */
  safelist?: Safelist;
}
