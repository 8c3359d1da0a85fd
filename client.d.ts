// Types for every import that webpack-prefab understands. Add "webpack-prefab/client" to "types" in tsconfig.json.
// TypeScript takes the first pattern that matches, so the longer ones come first.

interface PrefabEnv {
  readonly MODE: 'development' | 'production';
  readonly DEV: boolean;
  readonly PROD: boolean;
  readonly SSR: boolean;
  readonly [name: `PUBLIC_${string}`]: string | undefined;
  readonly [name: string]: unknown;
}

/** `ImportMeta` inherits these, so that the declarations of webpack, Rspack or Vite override them and do not clash. */
interface PrefabImportMeta {
  readonly env: ImportMetaEnv;
  glob: {
    <T = unknown>(pattern: string | string[], options: PrefabGlobOptions & { eager: true }): Record<string, T>;
    <T = unknown>(
      pattern: string | string[],
      options?: PrefabGlobOptions & { eager?: false },
    ): Record<string, () => Promise<T>>;
  };
  /** Only under the dev server. */
  webpackHot?: {
    accept(): void;
    accept(dependencies: string | string[], onUpdate?: () => void): void;
    decline(dependencies?: string | string[]): void;
    dispose(onDispose: (data: object) => void): void;
    invalidate(): void;
    data?: object;
  };
  webpackContext(
    folder: string,
    options?: {
      recursive?: boolean;
      regExp?: RegExp;
      include?: RegExp;
      exclude?: RegExp;
      chunkName?: string;
      mode?: 'sync' | 'eager' | 'weak' | 'lazy' | 'lazy-once';
    },
  ): { (request: string): unknown; keys(): string[] };
}

interface PrefabGlobOptions {
  /** One export, in place of the whole module. */
  import?: string;
  query?: string;
  base?: string;
  exhaustive?: boolean;
}

/* eslint-disable @typescript-eslint/no-empty-object-type */
/** Declare your own variables in an interface of the same name. */
interface ImportMetaEnv extends PrefabEnv {}
interface ImportMeta extends PrefabImportMeta {}

// Queries. A query that carries a value ends in a marker that gives its type: photo.jpg?w=640&url.
declare module '*?url' {
  const url: string;
  export default url;
}
declare module '*&url' {
  const url: string;
  export default url;
}
declare module '*?as=webp' {
  const url: string;
  export default url;
}
declare module '*?as=avif' {
  const url: string;
  export default url;
}
declare module '*&as=webp' {
  const url: string;
  export default url;
}
declare module '*&as=avif' {
  const url: string;
  export default url;
}
declare module '*?raw' {
  const text: string;
  export default text;
}
declare module '*&raw' {
  const text: string;
  export default text;
}
declare module '*?inline' {
  const text: string;
  export default text;
}
declare module '*&inline' {
  const text: string;
  export default text;
}
declare module '*?sheet' {
  const sheet: CSSStyleSheet;
  export default sheet;
}
declare module '*&sheet' {
  const sheet: CSSStyleSheet;
  export default sheet;
}
declare module '*&css' {}
declare module '*.svg?react' {
  // eslint-disable-next-line @typescript-eslint/ban-ts-comment
  // @ts-ignore A project without React has no types for it, and must still compile.
  import type { ComponentProps, FunctionComponent } from 'react';
  const Component: FunctionComponent<ComponentProps<'svg'> & { title?: string }>;
  export default Component;
}
declare module '*.gltf?json' {
  const model: { asset: { version: string }; [key: string]: unknown };
  export default model;
}
declare module '*?typed&header=false' {
  const rows: (string | number | boolean | null)[][];
  export default rows;
}
declare module '*?header=false&typed' {
  const rows: (string | number | boolean | null)[][];
  export default rows;
}
declare module '*?header=false' {
  const rows: string[][];
  export default rows;
}
declare module '*&header=false' {
  const rows: string[][];
  export default rows;
}
declare module '*?typed' {
  const rows: Record<string, string | number | boolean | null>[];
  export default rows;
}
declare module '*&typed' {
  const rows: Record<string, string | number | boolean | null>[];
  export default rows;
}

// Styles. A CSS module has no body here, since only that allows any named import; `css.modules.types` gives exact types.
declare module '*.module.css';
declare module '*.module.scss';
declare module '*.module.sass';
declare module '*.module.less';
declare module '*.module.pcss';
declare module '*.module.sss';
declare module '*.css' {}
declare module '*.scss' {}
declare module '*.sass' {}
declare module '*.less' {}
declare module '*.pcss' {}
declare module '*.sss' {}

// Data and documents. A module without a body types its default and named imports as `any`, like JSON.parse.
declare module '*.csv' {
  const rows: Record<string, string>[];
  export default rows;
}
declare module '*.CSV' {
  const rows: Record<string, string>[];
  export default rows;
}
declare module '*.tsv' {
  const rows: Record<string, string>[];
  export default rows;
}
declare module '*.TSV' {
  const rows: Record<string, string>[];
  export default rows;
}
declare module '*&csv' {
  const rows: Record<string, string>[];
  export default rows;
}
declare module '*.yaml';
declare module '*.YAML';
declare module '*.yml';
declare module '*.YML';
declare module '*.toml';
declare module '*.TOML';
declare module '*.json5';
declare module '*.JSON5';
declare module '*.xml';
declare module '*.XML';
declare module '*&xml';
declare module '*.md' {
  export const html: string;
  export const frontMatter: Record<string, unknown>;
  const page: { html: string; frontMatter: Record<string, unknown> };
  export default page;
}
declare module '*.MD' {
  export const html: string;
  export const frontMatter: Record<string, unknown>;
  const page: { html: string; frontMatter: Record<string, unknown> };
  export default page;
}
declare module '*.markdown' {
  export const html: string;
  export const frontMatter: Record<string, unknown>;
  const page: { html: string; frontMatter: Record<string, unknown> };
  export default page;
}
declare module '*.txt' {
  const text: string;
  export default text;
}
declare module '*.TXT' {
  const text: string;
  export default text;
}
declare module '*.html' {
  const text: string;
  export default text;
}
declare module '*.htm' {
  const text: string;
  export default text;
}

declare module '*.vue';

// Assets
declare module '*.png' {
  const url: string;
  export default url;
}
declare module '*.PNG' {
  const url: string;
  export default url;
}
declare module '*.jpg' {
  const url: string;
  export default url;
}
declare module '*.JPG' {
  const url: string;
  export default url;
}
declare module '*.jpeg' {
  const url: string;
  export default url;
}
declare module '*.JPEG' {
  const url: string;
  export default url;
}
declare module '*.gif' {
  const url: string;
  export default url;
}
declare module '*.GIF' {
  const url: string;
  export default url;
}
declare module '*.svg' {
  const url: string;
  export default url;
}
declare module '*.SVG' {
  const url: string;
  export default url;
}
declare module '*.mp4' {
  const url: string;
  export default url;
}
declare module '*.MP4' {
  const url: string;
  export default url;
}
declare module '*.mov' {
  const url: string;
  export default url;
}
declare module '*.MOV' {
  const url: string;
  export default url;
}
declare module '*.pdf' {
  const url: string;
  export default url;
}
declare module '*.PDF' {
  const url: string;
  export default url;
}
declare module '*.apng' {
  const url: string;
  export default url;
}
declare module '*.jfif' {
  const url: string;
  export default url;
}
declare module '*.pjpeg' {
  const url: string;
  export default url;
}
declare module '*.webp' {
  const url: string;
  export default url;
}
declare module '*.avif' {
  const url: string;
  export default url;
}
declare module '*.jxl' {
  const url: string;
  export default url;
}
declare module '*.bmp' {
  const url: string;
  export default url;
}
declare module '*.ico' {
  const url: string;
  export default url;
}
declare module '*.cur' {
  const url: string;
  export default url;
}
declare module '*.tif' {
  const url: string;
  export default url;
}
declare module '*.tiff' {
  const url: string;
  export default url;
}
declare module '*.woff' {
  const url: string;
  export default url;
}
declare module '*.woff2' {
  const url: string;
  export default url;
}
declare module '*.ttf' {
  const url: string;
  export default url;
}
declare module '*.otf' {
  const url: string;
  export default url;
}
declare module '*.eot' {
  const url: string;
  export default url;
}
declare module '*.m4v' {
  const url: string;
  export default url;
}
declare module '*.webm' {
  const url: string;
  export default url;
}
declare module '*.ogv' {
  const url: string;
  export default url;
}
declare module '*.mp3' {
  const url: string;
  export default url;
}
declare module '*.wav' {
  const url: string;
  export default url;
}
declare module '*.flac' {
  const url: string;
  export default url;
}
declare module '*.aac' {
  const url: string;
  export default url;
}
declare module '*.m4a' {
  const url: string;
  export default url;
}
declare module '*.ogg' {
  const url: string;
  export default url;
}
declare module '*.oga' {
  const url: string;
  export default url;
}
declare module '*.opus' {
  const url: string;
  export default url;
}
declare module '*.vtt' {
  const url: string;
  export default url;
}
declare module '*.srt' {
  const url: string;
  export default url;
}
declare module '*.webmanifest' {
  const url: string;
  export default url;
}
declare module '*.gltf' {
  const url: string;
  export default url;
}
declare module '*.glb' {
  const url: string;
  export default url;
}
declare module '*.bin' {
  const url: string;
  export default url;
}
declare module '*.hdr' {
  const url: string;
  export default url;
}
declare module '*.exr' {
  const url: string;
  export default url;
}
declare module '*.ktx2' {
  const url: string;
  export default url;
}
declare module '*.obj' {
  const url: string;
  export default url;
}
declare module '*.fbx' {
  const url: string;
  export default url;
}
declare module '*.usdz' {
  const url: string;
  export default url;
}
