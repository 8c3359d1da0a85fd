import type { Context } from '../../kit/project';

export interface DefineOptions {
  /** Only variables whose names start with this, or with one of these, reach the bundle. @default 'PUBLIC_' */
  prefix?: string | string[];
  /** Constants, as values and not as code: `{ VERSION: '1.2' }` gives `import.meta.env.VERSION`. @default {} */
  values?: Record<string, unknown>;
  /** The files to read, relative to `root`, of which later ones win. @default .env and .env.local, then those of the env */
  files?: string[];
}

/** A constant of a preset's that follows what later layers set. */
export class Derived {
  constructor(readonly from: (context: Omit<Context, 'styleLoaders'>) => unknown) {}
}
