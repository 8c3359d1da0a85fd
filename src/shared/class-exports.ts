import { literal } from './serialize';

export const camelCase = (name: string): string => name.replace(/-+(\w)/g, (_, letter: string) => letter.toUpperCase());

/**
 * The exports of a stylesheet, whichever route it takes: each name by itself and in the default export. `big-title` is also
 * `bigTitle`, unless the stylesheet has that name, and `default` is also `_default`.
 */
export function classVariables(
  given: Record<string, string> = {},
  addsCamelCase = true,
): { named: string; all: string } {
  const variables = new Map(Object.keys(given).map((name, index) => [name, `_${index}`]));
  for (const [name, variable] of [...variables]) {
    const alias = name === 'default' ? '_default' : camelCase(name);
    if (!variables.has(alias) && (addsCamelCase || name === 'default')) variables.set(alias, variable);
  }
  const named = [...variables].filter(([name]) => name !== 'default');
  const declarations = Object.values(given).map((value, index) => `var _${index} = ${literal(value)};\n`);
  return {
    named: `${declarations.join('')}export { ${named.map(([name, variable]) => `${variable} as ${literal(name)}`).join(', ')} };`,
    all: `{ ${[...variables].map(([name, variable]) => `${literal(name)}: ${variable}`).join(', ')} }`,
  };
}

export function classExports(given?: Record<string, string>, addsCamelCase = true): string {
  const { named, all } = classVariables(given, addsCamelCase);
  return `${named}\nexport default ${all};`;
}
