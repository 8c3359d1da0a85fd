import { resolve } from 'node:path';
import type { Compilation, Compiler, EntryNormalized } from 'webpack';
import { STAGES } from '../../engine/stages';
import type { HtmlPlugin } from '../../engine/types';
import type { Page, Project } from '../../kit/project';
import { escapeHtml } from '../../shared/escape';
import { isStyleOnly } from '../../shared/file-types';
import { fail, nearest } from '../../shared/schema';
import { isFile } from '../../shared/util';
import type { HtmlOptions } from './options';
import { render, type Piece } from './render';
import { templateSettings } from './template-settings';

/** Whether one of html-webpack-plugin's hooks is about a page of ours. */
export const isOwnPage = (data: { plugin: InstanceType<HtmlPlugin> }): boolean =>
  data.plugin.userOptions.prefab === true;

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
      prefixes: this.#project.publicEnv.prefixes,
      entries: this.options.inject === false ? [] : requests,
    });
    compiler.hooks.thisCompilation.tap('PrefabPages', (compilation) => {
      HtmlWebpackPlugin.getCompilationHooks(compilation).afterTemplateExecution.tap(
        { name: 'PrefabPages', stage: STAGES.afterTemplateExecution.injectTags },
        (data) => {
          const { inject, givenTitle } = data.plugin.userOptions;
          if (!isOwnPage(data) || !inject) return data;
          const { injectTags } = require('./inject') as typeof import('./inject');
          return {
            ...data,
            html: injectTags(data.html, data.headTags, data.bodyTags, givenTitle as string | undefined),
            headTags: [],
            bodyTags: [],
          };
        },
      );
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
        ? { template: `!!${require.resolve('./template.loader')}!${page.template}` }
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
    };
  }
}
