import { join, resolve } from 'node:path';
import type { Page } from '../../kit/project';
import { SCRIPT_FILE } from '../../shared/file-types';
import { globByName } from '../../shared/glob';
import { fail } from '../../shared/schema';
import { isFile } from '../../shared/util';
import type { HtmlOptions } from './options';

/** Templates that a server runs. */
const SERVER_FILE = /\.(?:php|phtml|twig|erb|j2|jinja2?|djhtml|jsp|cshtml)$/i;
const PAGE_FILE = new RegExp(
  String.raw`\.(?:x?html?|hbs|handlebars|mustache|njk|liquid|ejs|tpl)$|${SERVER_FILE.source}`,
  'i',
);
/** A folder such as `[id]` is no placeholder. */
const literally = (name: string): string => name.replace(/\[([\w:]+)\]/g, '[\\$1\\]');

const USUAL_TEMPLATES = ['src/index.html', 'index.html', 'public/index.html'];

/** The pages to write, each with the absolute path of its template if it has one. */
export function resolvePages(root: string, options: HtmlOptions, globbed: Map<string, string>): Page[] {
  function given(template: string | undefined, option: string): string | undefined {
    if (template !== undefined && !isFile(resolve(root, template))) {
      fail(`"${option}" is ${template}, but there is no such file in ${root}.`);
    }
    return template && resolve(root, template);
  }
  const template =
    given(options.template, 'html.template') ?? USUAL_TEMPLATES.map((file) => join(root, file)).find(isFile);

  if (typeof options.pages === 'string') {
    const templates = globByName(
      root,
      options.pages,
      'html.pages',
      (path, extension) => path + (SERVER_FILE.test(extension) ? extension : '.html'),
    );
    return [...templates].map(([filename, file]) => ({ filename: literally(filename), template: file }));
  }
  if (options.pages) {
    return Object.entries(options.pages).map(([name, page]) => ({
      ...page,
      filename: PAGE_FILE.test(name) ? name : `${name}.html`,
      template: given(page.template, `html.pages.${name}.template`) ?? template,
    }));
  }
  const scripts = [...globbed].filter(([, file]) => SCRIPT_FILE.test(file));
  if (!scripts.length) return [{ filename: 'index.html', template }];
  return scripts.map(([name, file]) => ({
    filename: `${literally(name)}.html`,
    template: [file.replace(/\.\w+$/, '.html')].find(isFile) ?? template,
    ownEntry: name,
  }));
}
