import { defineFragment } from '../fragment';
import * as is from '../options/schema';
import { PagesPlugin } from '../plugins/pages';

export interface PageOptions {
  /** Relative to `root`. @default src/index.html, index.html or public/index.html, else a generated page */
  template?: string;
  /** Always written as text. @default the name in package.json */
  title?: string;
  /** Variables for the template, each by its own name and under `data`. @default {} */
  data?: Record<string, unknown>;
  /** The entries that the page loads, in order. @default all */
  entries?: string[];
}

export interface HtmlOptions extends Omit<PageOptions, 'entries'> {
  /** Pages by output name, or a glob of templates. @default index.html, or one page per file of a glob `entry` */
  pages?: string | Record<string, PageOptions>;
  /** Where scripts go. With `false`, the template places the tags itself. @default true, which is the head */
  inject?: boolean | 'head' | 'body';
  /** The path of an icon to emit and link. @default none */
  favicon?: string;
}

const page = { template: is.name, title: is.string, data: is.anyObject };

export const html = defineFragment<HtmlOptions>()({
  shape: {
    ...page,
    pages: is.either(is.name, is.recordOf(is.object({ ...page, entries: is.arrayOf(is.name) }))),
    inject: is.either(is.boolean, is.oneOf('head', 'body')),
    favicon: is.name,
  },
  config: (options, project) => ({ plugins: [new PagesPlugin(options, project)] }),
});
