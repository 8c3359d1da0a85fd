import { defineFragment } from '../../kit/fragment';
import { projectOf } from '../../kit/project';
import * as is from '../../shared/schema';
import type { HtmlOptions } from './options';
import { PagesPlugin } from './plugin';

const page = { template: is.name, title: is.string, data: is.anyObject };

export const html = defineFragment<HtmlOptions>({
  name: 'html',
  schema: is.options<HtmlOptions>({
    ...page,
    pages: is.either(is.name, is.recordOf(is.object({ ...page, entries: is.arrayOf(is.name) }))),
    inject: is.either(is.boolean, is.oneOf('head', 'body')),
    favicon: is.name,
    urls: is.boolean,
    plugin: is.object(
      {
        ...Object.fromEntries(['template', 'title', 'inject'].map((name) => [name, is.refused(`set "html.${name}"`)])),
        filename: is.refused('name each page in "html.pages"'),
        templateContent: is.refused('set "html.template"'),
        templateParameters: is.refused('set "html.data"'),
      },
      { open: true },
    ),
  }),
  config: (options, context) => ({ plugins: [new PagesPlugin(options, projectOf(context))] }),
});
