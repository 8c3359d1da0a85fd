import { isBuiltin } from 'node:module';
import type { Compiler } from 'webpack';
import { isForNode, type Project } from '../../kit/project';
import { ASSET_FILE, CONTENT_FILE } from '../../shared/file-types';
import { isPlainObject } from '../../shared/schema';
import { escapeRegExp, isInside } from '../../shared/util';
import { packageFolderOf } from '../../shared/workspace';

const DECLARATION_FILE = /\.d\.[cm]?ts$/;
/** An inline loader on a file that a built-in rule takes. `!!` and `!=!` leave the rules out already. */
const INLINE_LOADER = new RegExp(
  String.raw`^(?!!!|.*!=!)[-!]*[^!]+!.*(?:${ASSET_FILE.source.replaceAll('$', '')}|${CONTENT_FILE.source.replaceAll('$', '')})(?:[?#][^!]*)?$`,
  'i',
);

interface Request {
  request: string;
  context: string;
  contextInfo: { issuer: string };
  createData?: { resource?: string };
}

type Rewrite = (pattern: RegExp, change: (data: Request) => void) => void;

/** Makes requests mean what they do to TypeScript, to Node, and to a bundler without our rules. */
export class RequestsPlugin {
  readonly #project: Project;

  constructor(project: Project) {
    this.#project = project;
  }

  apply(compiler: Compiler): void {
    const rewrite: Rewrite = (pattern, change) =>
      // The plugin calls a second time for a file whose path matches.
      new compiler.webpack.NormalModuleReplacementPlugin(pattern, (data: Request) => {
        if (!data.createData?.resource) change(data);
      }).apply(compiler);

    this.#project.engine.leaveOutOfContexts(compiler, DECLARATION_FILE);
    this.#project.engine.preferShippedScripts(compiler);
    // Every request is tried against this pattern, so it is a short one.
    rewrite(/[^!]!/, (data) => {
      if (data.contextInfo.issuer && INLINE_LOADER.test(data.request))
        data.request = data.request.replace(/^[-!]*/, '!!');
    });
    this.coverNodePrefix(compiler, rewrite);
    this.sharePeers(rewrite);
  }

  /** The resolver never sees a `node:` request, so a fallback or an alias would miss that spelling. */
  private coverNodePrefix({ options }: Compiler, rewrite: Rewrite): void {
    const { fallback, alias } = options.resolve;
    const given = [fallback, alias].flatMap((names) => (isPlainObject(names) ? Object.entries(names) : []));
    const builtIns = given
      .map(([name, target]) => [name.replace(/^node:/, ''), target] as const)
      .filter(([name]) => isBuiltin(`node:${name.replace(/\$$/, '')}`));
    if (!builtIns.length || isForNode(this.#project.kind)) return;
    options.resolve.fallback = {
      ...Object.fromEntries(builtIns),
      ...(isPlainObject(fallback) && fallback),
    } as typeof fallback;
    const names = builtIns.map(([name]) => (name.endsWith('$') ? name : `${name}(?:/|$)`));
    rewrite(new RegExp(`^node:(?:${names.join('|')})`), (data) => (data.request = data.request.slice('node:'.length)));
  }

  /** A linked package keeps a copy of its peers for its own tests. With two Reacts, hooks fail. */
  private sharePeers(rewrite: Rewrite): void {
    const { root, linkedPackages } = this.#project;
    for (const { folder, json } of linkedPackages()) {
      const peers = Object.keys(json.peerDependencies ?? {}).filter((name) => {
        const ours = packageFolderOf(root, name);
        return ours && ours !== packageFolderOf(folder, name);
      });
      if (!peers.length) continue;
      rewrite(new RegExp(`^(?:${peers.map(escapeRegExp).join('|')})(?:/|$)`), (data) => {
        if (isInside(folder, data.context)) data.context = root;
      });
    }
  }
}
