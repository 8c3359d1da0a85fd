import { inspect } from 'node:util';
import { fail, isPlainObject } from '../shared/schema';
import type { StandardSchema } from '../shared/standard-schema';
import type { Context, FragmentConfig } from './context';

/** What one layer gives: any part of the options, with `'...'` in a list for what the earlier layers gave. */
export type PartOf<T> = T extends readonly (infer Item)[]
  ? readonly (Item | '...')[]
  : T extends CallableFunction | RegExp | Date | URL
    ? T
    : T extends object
      ? { [Key in keyof T]?: PartOf<T[Key]> }
      : T;

export interface FragmentDefinition<Options = object, OwnContext = Context, Config = FragmentConfig> {
  /** Its key in `fragments`, and the start of its options' names in an error. */
  name: string;
  /** What the layers' options are folded over. */
  defaults?: Partial<Options>;
  /** Checks the folded options. `config` gets what it returns. */
  schema?: StandardSchema;
  config(options: Options, context: OwnContext): Config;
}

/** One call of a defined fragment, as it stands in `fragments`. */
export interface FragmentCall {
  readonly prefabDefinition: object;
  readonly given: boolean | object;
}

/** Gives a layer. `notice()` switches the fragment on, `notice(options)` sets its options, and `notice(false)` switches it off. */
export type DefinedFragment<Options = object> = (options?: PartOf<Options> | boolean) => {
  fragments: Record<string, FragmentCall>;
};

type Typed<Schema extends StandardSchema, Side extends 'input' | 'output'> = 'types' extends keyof Schema['~standard']
  ? NonNullable<Schema['~standard']['types']>[Side]
  : Record<string, unknown>;

export interface DefineFragment<OwnContext, Config> {
  /** The options have the types of the schema. */
  <Schema extends StandardSchema>(
    definition: Omit<FragmentDefinition<Typed<Schema, 'output'>, OwnContext, Config>, 'schema' | 'defaults'> & {
      schema: Schema;
      defaults?: Partial<Typed<Schema, 'input'>>;
    },
  ): DefinedFragment<Typed<Schema, 'input'>>;
  <Options extends object = Record<string, never>>(
    definition: FragmentDefinition<Options, OwnContext, Config>,
  ): DefinedFragment<Options>;
}

/** A class, so that a merge of layers does not copy the definition. */
class Call implements FragmentCall {
  constructor(
    readonly prefabDefinition: FragmentDefinition,
    readonly given: boolean | object,
  ) {}
}

/** By its shape, since a preset may bring a copy of this package of its own. */
export const isCall = (value: unknown): value is Call => 'prefabDefinition' in Object(value);

export const definitionOf = (fragment: DefinedFragment<never>): FragmentDefinition =>
  (Object.values(fragment().fragments)[0] as Call).prefabDefinition;

/** Makes a named piece of config with options of its own, which layers then set as they do a built-in one's. */
export const defineFragment: DefineFragment<Context, FragmentConfig> = (definition: object) => {
  const { name, config, defaults = {}, schema } = Object(definition) as FragmentDefinition;
  if (typeof name !== 'string' || !name) fail('defineFragment needs a "name".');
  if (typeof config !== 'function') fail(`the fragment "${name}" needs a "config" function.`);
  if (!isPlainObject(defaults)) fail(`the "defaults" of the fragment "${name}" must be an object.`);
  if (schema && !schema['~standard'])
    fail(`the "schema" of the fragment "${name}" must be a Standard Schema, as those of Zod and Valibot are.`);
  return (given: unknown = true) => {
    if (typeof given !== 'boolean' && !isPlainObject(given))
      fail(`"${name}" must be true or false, or an object, not ${inspect(given, { depth: 0 })}.`);
    return { fragments: { [name]: new Call(definition as FragmentDefinition, given) } };
  };
};
