import { defineFragment } from '../../kit/fragment';
import * as is from '../../shared/schema';
import type { HtmlOptions } from './options';
import { PagesPlugin } from './plugin';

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
