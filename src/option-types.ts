// The types that are the same for either engine.

export type { DevServer, Filenames, Host } from './kit/context';
export type { DefinedFragment } from './kit/fragment';
export type { LibraryOptions } from './kit/project';
export type { AnalyzeOptions } from './features/report/analyze.fragment';
export type { AssetsOptions } from './features/assets/fragment';
export type { BudgetsOptions } from './features/report/budgets.fragment';
export type { CacheOptions } from './features/cache/fragment';
export type { CleanOptions } from './features/clean/fragment';
export type { CopyOptions } from './features/copy/options';
export type { DataOptions } from './formats/options';
export type { DefineOptions } from './features/define/options';
export type { DevServerOptions } from './features/dev-server/fragment';
export type { HashingOptions } from './features/chunks/hashing.fragment';
export type { HtmlOptions } from './features/pages/options';
export type { ImagesOptions } from './features/assets/images.fragment';
export type { ManifestOptions } from './features/backend/manifest.fragment';
export type { MinifyOptions } from './features/minify/options';
export type { PurgeOptions } from './features/styles/purge-options';
export type { ReactOptions } from './features/scripts/react.fragment';
export type { ScriptsOptions } from './features/scripts/options';
export type { SplittingOptions } from './features/chunks/splitting.fragment';
export type { TypeCheckOptions } from './features/type-check/fragment';
export type { CssOptions } from './features/styles/options';
