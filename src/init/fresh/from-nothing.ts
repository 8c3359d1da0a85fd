import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { attribute, parseElements } from '../../markup/dom';
import { glob } from '../../shared/glob';
import { isFile, relativePath, withoutQuery } from '../../shared/util';
import { plainConfig } from '../write/config-file';
import { configName } from '../read/old-config';
import { packagesFor } from '../write/packages';
import { Account, type Plan, type Site } from '../plan';
import { rewriteScripts } from '../read/scripts';

const STARTER = {
  'src/index.js': `import './index.css';

const heading = document.createElement('h1');
heading.textContent = 'Edit src/index.js, and this page follows.';
document.body.append(heading);
`,
  'src/index.css': 'body {\n  font-family: system-ui, sans-serif;\n}\n',
};

/** The project's own scripts that its page loads. Classic ones that share globals would lose them in a bundle. */
function scriptsOfPage(root: string, page: string): { entries: string[]; classic: string[] } {
  const tags = parseElements(readFileSync(join(root, page), 'utf8')).filter(({ tagName }) => tagName === 'script');
  const own = tags.flatMap((tag) => {
    const url = withoutQuery(attribute(tag, 'src') ?? '');
    const file = join(root, url.startsWith('/') ? '' : dirname(page), url);
    return isFile(file) ? { path: `./${relativePath(root, file)}`, module: attribute(tag, 'type') === 'module' } : [];
  });
  const paths = (module: boolean): string[] => own.filter((each) => each.module === module).map(({ path }) => path);
  return { entries: paths(true), classic: paths(false) };
}

/** For a folder that is empty, or has no bundler that `init` knows. */
export function fromNothing(site: Site): Plan {
  const { root, bundler } = site;
  const account = new Account();
  const page = ['src/index.html', 'index.html', 'public/index.html'].find((file) => isFile(join(root, file)));
  const { entries, classic } = page ? scriptsOfPage(root, page) : { entries: [], classic: [] };
  const [usual] = glob(root, 'src/{index,main}.{js,jsx,mjs,ts,tsx,mts}');
  const others = entries.filter((path) => path !== `./${usual}`);
  const entry = others.length ? entries : [];
  for (const path of classic.filter((each) => each !== `./${usual}`))
    account.left.add(
      `${path}, which is no module, and so is copied as it is. Import it from an entry to have it bundled.`,
    );
  for (const file of glob(root, '{vite,rollup,rsbuild,vue}.config.*'))
    account.left.add(`${file}, which init cannot read.`);

  const starter = page
    ? { 'src/index.js': '// Whatever this file imports is bundled, and added to the page.\n' }
    : STARTER;
  const files = { ...(!usual && !entry.length && starter), '.gitignore': 'node_modules\ndist\n' };
  const options = entry.length ? { entry: entry.length > 1 ? entry : entry[0] } : {};
  const used = new Set([
    ...(site.find(/^/, /\.vue$/) ? ['vue-loader'] : []),
    ...(site.find(/^/, /\.less$/) ? ['less-loader'] : []),
  ]);
  return {
    found: usual || page ? 'sources, and no build that init knows' : 'nothing to move, so this starts a project',
    configs: {
      [configName(site, 'esm')]: plainConfig({ options }, { format: 'esm', bundler, left: account.left }),
    },
    files: Object.fromEntries(Object.entries(files).filter(([path]) => !isFile(join(root, path)))),
    scripts: rewriteScripts(site.json.scripts, [], {
      bundler,
      left: account.left,
      rewriteOf: () => ({ mode: 'production' }),
    }),
    packages: packagesFor(site, used, ''),
    retired: [],
    moved: [],
    account,
  };
}
