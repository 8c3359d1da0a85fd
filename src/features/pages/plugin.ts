import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Compilation, Compiler, EntryNormalized } from 'webpack';
import { STAGES } from '../../engine/stages';
import type { HtmlPlugin } from '../../engine/types';
import { addError, runFirst } from '../../kit/compilation';
import type { Page, Project } from '../../kit/project';
import { escapeHtml } from '../../shared/escape';
import { isStyleOnly } from '../../shared/file-types';
import { fail, nearest } from '../../shared/schema';
import { digest, escapeRequest, isFile } from '../../shared/util';
import type { HtmlOptions } from './options';
import { render, type Piece } from './render';
import { templateSettings } from './template-settings';

/** Whether one of html-webpack-plugin's hooks is about a page of ours. */
export const isOwnPage = (data: { plugin: InstanceType<HtmlPlugin> }): boolean =>
  data.plugin.userOptions.prefab === true;

/** A bracket in a page's name, from a bundler that does not know the escape for one. */
const STILL_ESCAPED = /\[[\\/]([\w:]+)[\\/]\]/g;
const NONCE = /<script\b[^]*?\snonce\s*=/i;
const NO_HEAD =
  'has no <head>, so its scripts and styles went to its top, where the server may not render them. Make the layout the ' +
  'template, or set "html.inject" to false and write <%= htmlWebpackPlugin.tags.headTags %> where they belong.';
const VARIABLES = ['title', 'data', 'env', 'htmlWebpackPlugin', 'webpackConfig', 'compilation'];

const DEFAULT_TEMPLATE = (title: string): string => `<!doctype html>
<html>
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${escapeHtml(title)}</title>
  </head>
  <body>
    <div id="root"></div>
    <div id="app"></div>
  </body>
</html>
`;

/** html-webpack-plugin makes a chunk's name of the request, and a `#` would end that. So it is given a stand-in. */
function templateRequest(compiler: Compiler, template: string): string {
  const request = `!!${require.resolve('./template.loader')}!${template}`;
  if (!request.includes('#')) return request;
  const standIn = `!!loader!/template-${digest(request, 16)}`;
  compiler.hooks.normalModuleFactory.tap('PrefabPages', (factory) => {
    factory.hooks.beforeResolve.tap('PrefabPages', (data) => {
      if (data.request === standIn) data.request = escapeRequest(request);
    });
  });
  return standIn;
}

/** An entry with `dependOn` only runs once those entries have. */
function withDependencies(names: string[], entry: EntryNormalized): string[] {
  const visit = (name: string, path: string[]): string[] => {
    const needed = typeof entry === 'function' || path.includes(name) ? [] : (entry[name]?.dependOn ?? []);
    return [...needed.flatMap((other) => visit(other, [...path, name])), name];
  };
  return [...new Set(names.flatMap((name) => visit(name, [])))];
}

/** Adds one html-webpack-plugin per page, once the final entries are known. */
export class PagesPlugin {
  readonly #project: Project;

  constructor(
    private readonly options: HtmlOptions,
    project: Project,
  ) {
    this.#project = project;
  }

  apply(compiler: Compiler): void {
    if (this.#project.engine.hasPlugin(compiler, 'html')) return;
    const { entry } = compiler.options;
    const entries = typeof entry === 'function' ? undefined : Object.keys(entry);
    const onlyStyles =
      typeof entry !== 'function' && Object.values(entry).every((description) => isStyleOnly(description.import));
    // A build of only stylesheets has nothing for a page to show, unless a page was asked for.
    const pages = this.#project.pages.filter(
      (page) => !onlyStyles || page.template || Object.keys(this.options).length,
    );
    if (!pages.length) return;

    const HtmlWebpackPlugin = require('html-webpack-plugin') as HtmlPlugin;
    for (const page of pages) new HtmlWebpackPlugin(this.pageOptions(page, entries, compiler)).apply(compiler);

    const names = [...VARIABLES, ...[this.options, ...pages].flatMap(({ data }) => Object.keys(data ?? {}))];
    const requests = typeof entry === 'function' ? [] : Object.values(entry).flatMap((each) => each.import ?? './src');
    templateSettings.set(compiler, {
      names,
      keepsUrls: this.options.urls === false,
      prefixes: this.#project.publicEnv.prefixes,
      constants: this.#project.publicEnv.constants,
      entries: this.options.inject === false ? [] : requests,
      publicDir: this.#project.enabled('copy') ? this.#project.publicDir : undefined,
      erb: pages.flatMap(({ filename, template }) => (filename.endsWith('.erb') && template) || []),
    });
    const templates = pages.flatMap(({ template }) => template ?? []);
    if (templates.some((template) => NONCE.test(readFileSync(template, 'latin1'))))
      runFirst(compiler, require.resolve('./nonce'));
    compiler.hooks.thisCompilation.tap('PrefabPages', (compilation) => {
      const { afterTemplateExecution, afterEmit } = HtmlWebpackPlugin.getCompilationHooks(compilation);
      afterEmit.tap('PrefabPages', (data) => {
        const name = data.outputName.replace(STILL_ESCAPED, '[$1]');
        if (isOwnPage(data) && name !== data.outputName) compilation.renameAsset(data.outputName, name);
        return data;
      });
      afterTemplateExecution.tap({ name: 'PrefabPages', stage: STAGES.afterTemplateExecution.injectTags }, (data) => {
        if (!isOwnPage(data)) return data;
        const { inject, givenTitle } = data.plugin.userOptions;
        // A plugin that copies public/ has brought the template along.
        const copied = compilation.getAsset(data.outputName)?.info.sourceFilename;
        if (copied && templates.includes(resolve(compiler.context, copied))) compilation.deleteAsset(data.outputName);
        if (!inject) return data;
        const { injectTags, lacksHead } = require('./inject') as typeof import('./inject');
        if (lacksHead(data.html)) addError(compilation, `${data.outputName} ${NO_HEAD}`, 'warnings');
        const html = injectTags(data.html, data.headTags, data.bodyTags, givenTitle as string | undefined);
        return { ...data, html, headTags: [], bodyTags: [] };
      });
    });
  }

  private entriesOf(page: Page, all: string[] | undefined): string[] | 'all' {
    for (const name of all ? (page.entries ?? []) : []) {
      if (all!.includes(name)) continue;
      const guess = nearest(name, all!);
      fail(
        `the page ${page.filename} lists the entry "${name}", but the entries are: ${all!.join(', ')}.${guess ? ` Did you mean "${guess}"?` : ''}`,
      );
    }
    const ofOtherPages = new Set(
      this.#project.pages.flatMap((other) => (other === page ? [] : (other.ownEntry ?? []))),
    );
    return page.entries ?? all?.filter((name) => !ofOtherPages.has(name)) ?? 'all';
  }

  private pageOptions(
    page: Page,
    entries: string[] | undefined,
    compiler: Compiler,
  ): ConstructorParameters<HtmlPlugin>[0] {
    const { root, packageJson, publicEnv } = this.#project;
    const { favicon, inject = true } = this.options;
    const givenTitle = page.title ?? this.options.title;
    const title = givenTitle ?? packageJson.name ?? 'App';
    const data = { ...this.options.data, ...page.data };
    const listed = this.entriesOf(page, entries);
    const chunks = listed === 'all' ? listed : withDependencies(listed, compiler.options.entry);
    if (favicon && !isFile(resolve(root, favicon)))
      fail(`"html.favicon" is ${favicon}, but there is no such file in ${root}.`);

    return {
      prefab: true,
      filename: page.filename,
      ...(page.template
        ? { template: templateRequest(compiler, page.template) }
        : { templateContent: DEFAULT_TEMPLATE(title) }),
      templateParameters: (compilation: Compilation, files, tags, options) => {
        const env = publicEnv.current();
        const variables = (shown: unknown): object => ({
          ...env,
          env,
          title: shown,
          data,
          ...data,
          htmlWebpackPlugin: { files, tags, options: { ...options, title: shown } },
          compilation,
          webpackConfig: compilation.options,
          __escape: escapeHtml,
        });
        return { __render: (run: (given: object) => Piece[]) => render((shown) => run(variables(shown)), title) };
      },
      title,
      givenTitle,
      data,
      chunks,
      chunksSortMode: chunks === 'all' ? 'auto' : 'manual',
      inject,
      favicon: favicon ? resolve(root, favicon) : false,
      scriptLoading: compiler.options.output.module ? 'module' : 'defer',
      meta: {},
      // Its minifier changes what a page means, and its cache does not see our variables.
      minify: false,
      cache: false,
      showErrors: false,
      ...this.options.plugin,
    };
  }
}
