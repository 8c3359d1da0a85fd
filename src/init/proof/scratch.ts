// A copy of the project, in which old configs and builds can do what they like.

import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, parse, relative } from 'node:path';
import { plainError } from '../../shared/errors';
import { glob } from '../../shared/glob';
import { ancestors, isFile, isInside, realPath } from '../../shared/util';
import { workspaceOf } from '../../shared/workspace';

const MOST_FILES = 200_000;
const CLONE = fs.constants.COPYFILE_FICLONE;
const isCopied = ({ name }: fs.Dirent): boolean => name !== '.git' && name !== 'node_modules';

function mayRead(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** What may not be read, such as a database's folder, is no part of a build either. */
const entriesOf = (folder: string): fs.Dirent[] =>
  fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => isCopied(entry) && mayRead(join(folder, entry.name)));

function hasFewFiles(folder: string, count = { files: 0 }): boolean {
  const entries = entriesOf(folder);
  count.files += entries.length;
  return (
    count.files < MOST_FILES &&
    entries.every((entry) => !entry.isDirectory() || hasFewFiles(join(folder, entry.name), count))
  );
}

/** The folder that holds all that the build may read: the repository, where the project is only a part of one. */
function baseOf(root: string): string {
  const settings = glob(root, ['*.{js,cjs,mjs,ts,json}', '!*lock*']).map((file) =>
    fs.readFileSync(join(root, file), 'utf8'),
  );
  const around = [ancestors(root).find((folder) => fs.existsSync(join(folder, '.git'))), workspaceOf(root)];
  const candidates = [
    ...around.filter((each) => each !== root),
    settings.some((text) => /['":]\.\.[/'"]/.test(text)) && dirname(root),
    root,
  ];
  const isProject = (folder: string): boolean =>
    folder === root || ![homedir(), realPath(tmpdir())].some((each) => isInside(folder, each));
  const base = candidates.find((folder) => folder && isProject(folder) && hasFewFiles(folder));
  if (!base)
    throw plainError(
      `init works in a copy of the project, and ${root} has over ${MOST_FILES} files. Run it in the folder of the front end.`,
    );
  return base;
}

/** On Windows a symbolic link needs a privilege. A junction needs none, but leads only to a folder, so a file is copied. */
function link(source: string, at: string, to = source): void {
  if (process.platform === 'win32' && isFile(source)) fs.copyFileSync(source, at);
  else fs.symlinkSync(to, at, 'junction');
}

export class Scratch {
  /** What lies here is gone afterwards. */
  readonly folder: string;
  /** The copy of the project's own folder. */
  readonly root: string;
  readonly base: string;
  private readonly realBase: string;

  constructor(
    private readonly realRoot: string,
    folder: string,
  ) {
    this.folder = folder;
    this.realBase = baseOf(realRoot);
    [this.root, this.base] = [this.mirror(realRoot), this.mirror(this.realBase)];
    fs.mkdirSync(this.base, { recursive: true });
    for (const folder of ancestors(realRoot)) this.addPackages(folder);
    this.refresh();
    // A config may ask git for the commit. This clone has no remote, so nothing can be pushed from it.
    const git = (...args: string[]): unknown => spawnSync('git', args, { cwd: this.base, stdio: 'ignore' });
    if (!fs.existsSync(join(this.realBase, '.git'))) return;
    git('clone', '--quiet', '--shared', '--bare', this.realBase, '.git');
    git('remote', 'remove', 'origin');
    git('config', 'core.bare', 'false');
  }

  /** The whole path is kept, so that `../static` too stays in the copy. */
  private mirror = (path: string): string => join(this.folder, relative(parse(path).root, path));

  /** The project's own packages are copied, since an install changes them. Those of the folders around it are linked. */
  private addPackages(folder: string): void {
    const [from, to] = [join(folder, 'node_modules'), join(this.mirror(folder), 'node_modules')];
    if (!fs.existsSync(from) || fs.existsSync(to)) return;
    fs.mkdirSync(to, { recursive: true });
    const isOwn = folder === this.realRoot || folder === workspaceOf(this.realRoot);
    // `cpSync` would make a symbolic link of a junction, and that would lead back to the project.
    const filter = (source: string, target: string): boolean => {
      if (process.platform !== 'win32' || !fs.lstatSync(source).isSymbolicLink()) return true;
      const real = realPath(source);
      link(real, target, isInside(this.realBase, real) ? this.mirror(real) : real);
      return false;
    };
    for (const name of fs.readdirSync(from).filter((each) => each !== '.cache')) {
      if (isOwn)
        fs.cpSync(join(realPath(from), name), join(to, name), {
          recursive: true,
          verbatimSymlinks: true,
          mode: CLONE,
          filter,
        });
      else link(join(from, name), join(to, name));
    }
  }

  /** A link within the copy stays one. What a link leads to outside of it is copied, so that nothing is written through it. */
  private copy(from: string, to: string, above: string[]): void {
    fs.mkdirSync(to, { recursive: true });
    for (const entry of entriesOf(from)) {
      const [source, target] = [realPath(join(from, entry.name)), join(to, entry.name)];
      const stats = fs.statSync(source, { throwIfNoEntry: false });
      if (entry.isSymbolicLink() && stats && isInside(this.realBase, source)) link(source, target, this.mirror(source));
      else if (stats?.isFile()) fs.copyFileSync(source, target, CLONE);
      else if (stats?.isDirectory() && !above.some((folder) => isInside(source, folder)))
        this.copy(source, target, [...above, source]);
    }
    if (!isInside(from, this.realRoot) && isInside(this.realBase, from)) this.addPackages(from);
  }

  private empty(folder: string): void {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true }).filter(isCopied)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) this.empty(path);
      if (!entry.isDirectory() || !fs.readdirSync(path).length) fs.rmSync(path, { recursive: true });
    }
  }

  /** Puts all but the packages back as the project has it. */
  refresh(): void {
    this.empty(this.folder);
    this.copy(this.realBase, this.base, [this.realBase]);
  }

  /** Each file but the packages, with the time of its last change. */
  files(folder = this.folder, found = new Map<string, number>()): Map<string, number> {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true }).filter(isCopied)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) this.files(path, found);
      else if (folder !== this.folder || !basename(path).startsWith('probe.'))
        found.set(path, fs.lstatSync(path).ctimeMs);
    }
    return found;
  }

  /** A message, with the real project's paths in it. */
  unmask = (text: string): string => text.replaceAll(this.folder, '');
}
