import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { LoaderContext } from 'webpack';
import { readJson } from 'webpack-prefab';
import { refuse } from './loader-tools';
import { IMPORT_CONTROLLER, lazyController } from './stand-in';

interface Choice {
  enabled?: boolean;
  fetch?: string;
  name?: string;
  autoimport?: Record<string, boolean>;
}

type Offered = Record<string, { main: string; name?: string } | undefined>;

/** A package need not export its package.json. Under Yarn PnP there are no folders to look in. */
function manifestOf(from: string, name: string): string | undefined {
  const { resolve } = createRequire(from);
  try {
    return resolve(`${name}/package.json`);
  } catch {
    return resolve
      .paths(name)
      ?.map((folder) => join(folder, name, 'package.json'))
      .find(existsSync);
  }
}

function offeredBy(loader: LoaderContext<unknown>, name: string): Offered {
  const file =
    manifestOf(loader.resourcePath, name) ??
    refuse(loader, `"${name}"`, `${name} is not installed. Run composer install, then install the packages.`);
  loader.addDependency(file);
  return readJson<{ symfony?: { controllers?: Offered } }>(file).symfony?.controllers ?? {};
}

/** Makes of controllers.json the module that the Stimulus bridge imports: each package's controllers by their identifier. */
export default function controllersLoader(this: LoaderContext<unknown>): string {
  const { controllers = {} } = readJson<{ controllers?: Record<string, Record<string, Choice>> }>(this.resourcePath);
  const imports = new Set<string>();
  const members: string[] = [];
  for (const [name, choices] of Object.entries(controllers)) {
    for (const [key, choice] of Object.entries(choices).filter(([, { enabled }]) => enabled)) {
      const offered = offeredBy(this, name);
      const own =
        offered[key] ??
        refuse(this, `"${key}"`, `${name} has no controller "${key}". It has: ${Object.keys(offered).join(', ')}.`);
      const { fetch = 'eager', autoimport = {} } = choice;
      if (fetch !== 'eager' && fetch !== 'lazy')
        refuse(this, `"${fetch}"`, `"fetch" is "${fetch}". Write "lazy" or "eager".`);

      const [request, variable] = [`${name}/${own.main}`, `controller${members.length}`];
      const identifier = choice.name ?? own.name ?? `${name.replace(/^@/, '')}/${key}`.replaceAll('_', '-');
      imports.add(fetch === 'lazy' ? IMPORT_CONTROLLER : `import ${variable} from ${JSON.stringify(request)};`);
      for (const [file, wanted] of Object.entries(autoimport))
        if (wanted) imports.add(`import ${JSON.stringify(file)};`);
      members.push(
        `${JSON.stringify(identifier.replaceAll('/', '--'))}: ${fetch === 'lazy' ? lazyController(request) : variable}`,
      );
    }
  }
  return `${[...imports].join('\n')}\nexport default {${members.join(',\n')}};`;
}
