import type { Context } from '../../kit/context';

export interface DefineOptions {
  /** Only variables whose names start with this, or with one of these, reach the bundle. @default 'PUBLIC_' */
  prefix?: string | string[];
  /** Constants, as values and not as code: `{ VERSION: '1.2' }` gives `import.meta.env.VERSION`. A function is given the
   * context, and returns the value. @default {} */
  values?:
    Record<string, ((context: Context) => unknown) | NonNullable<unknown> | null | undefined> | Record<string, unknown>;
  /** The files to read, relative to `root`, of which later ones win. @default .env and .env.local, then those of the env */
  files?: string[];
}
