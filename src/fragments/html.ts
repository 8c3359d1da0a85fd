import type { HtmlOptions } from '../features/pages/options';
import { defineFragment } from '../fragment';
import * as is from '../options/schema';
import { PagesPlugin } from '../plugins/pages';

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
