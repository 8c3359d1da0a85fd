import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LoaderContext } from 'webpack';
import { inFile } from '../../engine/loader';
import { InputError, lineAt } from '../../shared/errors';
import { findPackage } from '../../shared/peers';
import { literal } from '../../shared/serialize';
import { decodeText } from '../../shared/text';
import { IMPORT_CONTROLLER, lazyController } from './stand-in';

interface Choice {
  enabled?: boolean;
  fetch?: string;
  name?: string;
  autoimport?: Record<string, boolean>;
}

type Offered = Record<string, { main: string; name?: string } | undefined>;

function offeredBy(loader: LoaderContext<unknown>, name: string): Offered | undefined {
  const folder = findPackage(loader.context, name)?.folder;
  if (!folder) return undefined;
  const file = join(folder, 'package.json');
  loader.addDependency(file);
  return (JSON.parse(readFileSync(file, 'utf8')) as { symfony?: { controllers?: Offered } }).symfony?.controllers ?? {};
}

function toModule(loader: LoaderContext<unknown>, text: string): string {
  const refuse = (word: string, cause: string): never => {
    throw new InputError(cause, { line: lineAt(text, text.indexOf(`"${word}"`)) });
  };
  const { controllers = {} } = JSON.parse(text) as { controllers?: Record<string, Record<string, Choice>> };
  const imports = new Set<string>();
  const members: string[] = [];
  for (const [name, choices] of Object.entries(controllers)) {
    for (const [key, choice] of Object.entries(choices).filter(([, { enabled }]) => enabled)) {
      const offered =
        offeredBy(loader, name) ??
        refuse(name, `${name} is not installed. Run composer install, then install the packages.`);
      const own =
        offered[key] ?? refuse(key, `${name} has no controller "${key}". It has: ${Object.keys(offered).join(', ')}.`);
      const { fetch = 'eager', autoimport = {} } = choice;
      if (fetch !== 'eager' && fetch !== 'lazy') refuse(fetch, `"fetch" is "${fetch}". Write "lazy" or "eager".`);

      const [request, variable] = [`${name}/${own.main}`, `controller${members.length}`];
      const identifier = choice.name ?? own.name ?? `${name.replace(/^@/, '')}/${key}`.replaceAll('_', '-');
      imports.add(fetch === 'lazy' ? IMPORT_CONTROLLER : `import ${variable} from ${literal(request)};`);
      for (const [file, wanted] of Object.entries(autoimport)) if (wanted) imports.add(`import ${literal(file)};`);
      members.push(
        `${literal(identifier.replaceAll('/', '--'))}: ${fetch === 'lazy' ? lazyController(request) : variable}`,
      );
    }
  }
  return `${[...imports].join('\n')}\nexport default {${members.join(',\n')}};`;
}

export const raw = true;

/** Makes of controllers.json the module that the Stimulus bridge imports: each package's controllers by their identifier. */
export default function controllersLoader(this: LoaderContext<unknown>, bytes: Buffer): string {
  const text = decodeText(bytes);
  try {
    return toModule(this, text);
  } catch (error) {
    throw inFile(
      this,
      error instanceof SyntaxError ? new InputError(`this is not valid JSON. ${error.message}`) : error,
      text,
    );
  }
}
