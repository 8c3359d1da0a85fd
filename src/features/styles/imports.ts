import { join } from 'node:path';
import type { LoaderContext } from 'webpack';
import { compilationOf } from '../../engine/loader';
import { applyEdits, isRelativeUrl, relativePath, type Edit } from '../../shared/util';
import { outsideCycles } from './import-cycles';
import { KEPT_IMPORT } from './lowering/browser-imports';
import { MAY_IMPORT, readStatements, type Statement } from './statements';
import { decodeReserved } from './urls';

type Loader = LoaderContext<unknown>;

const STAND_IN = join(__dirname, 'stand-in.css');
const LAYER_AND_SUPPORTS = /(?<=^layer\()[^)]*|(?<=\bsupports\().*/gis;
const CAPITAL = /\p{Lu}/gu;
const CAPITAL_IN_CUSTOM_NAME = /(?<=--[\w-]*)[A-Z]/g;
const WEB_URL = /^https?:/i;

const cssString = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** css-loader writes conditions in lower case, though the names of layers and of custom properties are case-sensitive. */
const keepCase = (conditions: string): string =>
  conditions.replace(LAYER_AND_SUPPORTS, (names, offset: number) =>
    names.replace(
      offset === 'layer('.length ? CAPITAL : CAPITAL_IN_CUSTOM_NAME,
      (letter) => `\\${letter.codePointAt(0)!.toString(16)} `,
    ),
  );

function isBundled(loader: Loader, { url, ignored }: Statement): boolean {
  if (url === undefined || ignored) return false;
  const fetched = WEB_URL.test(url) && Boolean(compilationOf(loader).options.experiments.buildHttp);
  return isRelativeUrl(url) || url.startsWith('file:') || fetched;
}

/** css-loader puts imported stylesheets first. To stay ahead of them, a statement becomes an import too. */
function viaStandIn(loader: Loader, text: string): string {
  const path = encodeURI(relativePath(loader.context, STAND_IN));
  return `@import "./${path}?${Buffer.from(text).toString('hex')}";`;
}

async function rewrite(loader: Loader, css: string, statement: Statement, beforeBundled: boolean): Promise<string> {
  const { url, conditions = '', invalid, start, end } = statement;
  if (invalid) return '';
  if (isBundled(loader, statement)) {
    const request = await outsideCycles(loader, decodeReserved(url!.replace(/#.*/s, '')));
    return request ? `@import ${cssString(request)} ${keepCase(conditions)};` : '';
  }
  // In a block and under another name, the bundler leaves it in its place. Lowering moves it up, with the layers before it.
  const text =
    url === undefined ? css.slice(start, end) : `@media all{@${KEPT_IMPORT} ${cssString(url)} ${conditions};}`;
  return beforeBundled ? viaStandIn(loader, text) : text;
}

/** Has css-loader treat each `@import` as a browser does. Lines stay as they are. */
export async function prepareImports(loader: Loader, css: string): Promise<string> {
  if (loader.resourcePath === STAND_IN) return Buffer.from(loader.resourceQuery.slice(1), 'hex').toString();
  if (!MAY_IMPORT.test(css)) return css;
  const statements = readStatements(css);
  const last = statements.findLastIndex((statement) => isBundled(loader, statement));
  const edits: Edit[] = [];
  for (const [index, statement] of statements.entries()) {
    const lineEnds = css.slice(statement.start, statement.end).replace(/[^\n]/g, '');
    const text = await rewrite(loader, css, statement, index < last);
    edits.push({ ...statement, text: text + lineEnds.slice(text.split('\n').length - 1) });
  }
  return applyEdits(css, edits);
}
