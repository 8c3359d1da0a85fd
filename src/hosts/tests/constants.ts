// Has the bundler say what each constant is, whichever option or plugin defined it.

import { compileFunction } from 'node:vm';
import { literal, toSource } from '../../shared/serialize';
import type { Builder } from './builder';
import { finish } from './finish';

export interface Constants {
  /** These go into `process.env`, where a test can change them. */
  variables: Record<string, string>;
  /** The code to put in the place of each expression. */
  replacements: Record<string, string>;
}

const ONLY_IN_A_BUNDLE = ['import.meta.glob', 'import.meta.webpackContext'];
const OBJECTS = ['process.env', 'import.meta.env'];

async function evaluate(builder: Builder, names: string[]): Promise<Map<string, unknown>> {
  const { code } = await builder.bundle(
    names.map((name) => `try { __found(${literal(name)}, ${name}) } catch {}`).join('\n'),
  );
  const found = new Map<string, unknown>();
  const script = finish({ code }, 'constants.js', { 'import.meta.env': 'undefined' }, true).code;
  compileFunction(script, ['__found', 'process', 'exports'])(found.set.bind(found), { env: {} }, {});
  return found;
}

export async function readConstants(builder: Builder, prefixes: string[]): Promise<Constants> {
  await builder.bundle('');
  const names = [...builder.definedNames].filter((name) => /^[\w$]+(?:\.[\w$]+)*$/.test(name));
  const values = await evaluate(builder, [...new Set([...OBJECTS, ...names])]);
  for (const object of OBJECTS)
    for (const [name, value] of Object.entries(values.get(object) ?? {}))
      if (/^[A-Za-z_$][\w$]*$/.test(name) && !values.has(`${object}.${name}`)) values.set(`${object}.${name}`, value);

  const variables: Constants['variables'] = {};
  const replacements: Constants['replacements'] = { 'import.meta.webpackHot': 'undefined' };
  const members: string[] = [];
  for (const [expression, value] of [...values].sort(([a], [b]) => (a < b ? 1 : -1))) {
    const [, object, name = ''] = /^(process\.env|import\.meta\.env)\.(\w+)$/.exec(expression) ?? [];
    if (OBJECTS.includes(expression) || typeof value === 'function' || value === globalThis) continue;
    // React and others choose their build by NODE_ENV, which is the runner's to set.
    const isVariable =
      object && typeof value === 'string' && (name === 'NODE_ENV' || (variables[name] ??= value) === value);
    const code = isVariable ? `process.env.${name}` : `(${toSource(value)})`;
    if (code !== expression) replacements[expression] = code;
    if (object === 'import.meta.env') members.push(`${literal(name)}: ${code}`);
  }
  // A test may set a public variable that the build does not have.
  const added = `Object.fromEntries(Object.entries(process.env).filter(([name]) => ${JSON.stringify(prefixes)}.some((prefix) => name.startsWith(prefix))))`;
  replacements['import.meta.env'] = `({ ...${added}, ${members.join()} })`;
  return { variables, replacements };
}

/** Jest could not even parse a file that has one of these. */
export const REFUSALS = Object.fromEntries(
  ONLY_IN_A_BUNDLE.map((name) => {
    const message = `${name} works only in a bundle. Put it in a module of its own, and mock that with jest.mock().`;
    return [name, `(() => { throw new Error(${literal(message)}); })`];
  }),
);
