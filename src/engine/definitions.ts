import { isPlainObject } from '../shared/schema';

/** The names in some definitions, with an object's members spelt out too. */
export const namesIn = (definitions: object): string[] =>
  Object.entries(definitions).flatMap(([name, value]) => [
    name,
    ...(isPlainObject(value) ? Object.keys(value).map((member) => `${name}.${member}`) : []),
  ]);
