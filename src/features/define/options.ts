export interface DefineOptions {
  /** Only variables whose names start with this, or with one of these, reach the bundle. @default 'PUBLIC_' */
  prefix?: string | string[];
  /** Constants, as values and not as code: `{ VERSION: '1.2' }` gives `import.meta.env.VERSION`. @default {} */
  values?: Record<string, unknown>;
}
