import type { PageOptions } from '../../kit/project';

export interface HtmlOptions extends Omit<PageOptions, 'entries'> {
  /** Pages by output name, or a glob of templates. @default index.html, or one page per file of a glob `entry` */
  pages?: string | Record<string, PageOptions>;
  /** Where scripts go. With `false`, the template places the tags itself. @default true, which is the head */
  inject?: boolean | 'head' | 'body';
  /** The path of an icon to emit and link. @default none */
  favicon?: string;
  /** `false` leaves a template's URLs as they are written, and bundles no file that they name. @default true */
  urls?: boolean;
  /** html-webpack-plugin's options, such as `meta` or `scriptLoading`, for each page. @default {} */
  plugin?: Record<string, unknown>;
}
