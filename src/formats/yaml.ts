import * as yaml from 'js-yaml';
import { InputError } from '../shared/errors';
import { MAX_ALIAS_GROWTH, MAX_DEPTH, tooDeep } from '../shared/limits';
import { blameOddSpace, refuseOddStructure } from './odd-spaces';

const tag = (name: string): string => `tag:yaml.org,2002:${name}`;

const integer = yaml.defineScalarTag<number | bigint>(tag('int'), {
  ...yaml.intCoreTag,
  resolve(source, explicit, name) {
    if (source === '-0') return -0;
    const large =
      source.length > 14 &&
      /^(?:[-+]?\d+|0x[\da-fA-F]+|0o[0-7]+)$/.test(source) &&
      !Number.isSafeInteger(Number(source));
    return large ? BigInt(source) : yaml.intCoreTag.resolve(source, explicit, name);
  },
});

/** YAML 1.1's tags give what they are written as: text, a mapping or a list. */
const schema = yaml.CORE_SCHEMA.withTags(
  yaml.mergeTag,
  integer,
  ...['binary', 'timestamp'].map((name) =>
    yaml.defineScalarTag(tag(name), { resolve: (source) => source, identify: () => false }),
  ),
  ...['omap', 'pairs'].map((name) => ({ ...yaml.seqTag, tagName: tag(name) })),
  { ...yaml.mapTag, tagName: tag('set') },
);

/** The size of the value once its aliases are written out, found without writing them out. */
function expandedSize(value: unknown, sizes: Map<object, number>, depth: number): number {
  if (typeof value !== 'object' || value === null) return typeof value === 'string' ? value.length + 1 : 1;
  const known = sizes.get(value);
  if (known === 0)
    throw new InputError('an alias refers to the node that holds it, so the value has no end. Remove that alias.');
  if (known) return known;
  if (depth > MAX_DEPTH) throw tooDeep();
  sizes.set(value, 0);
  let size = Array.isArray(value) ? 1 : 1 + Object.keys(value).join('').length;
  for (const item of Object.values(value)) size += expandedSize(item, sizes, depth + 1);
  sizes.set(value, size);
  return size;
}

export function parseYaml(text: string): unknown {
  let documents: unknown[];
  try {
    documents = yaml.loadAll(text, { schema, maxDepth: MAX_DEPTH + 2, maxTotalMergeKeys: MAX_ALIAS_GROWTH / 10 });
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error;
    if (error.reason.includes('maxDepth')) throw tooDeep();
    const hint = /^unknown .*tag/.test(error.reason) ? ' Remove the tag, or import the file with ?raw.' : '';
    const position = error.mark ? { line: error.mark.line + 1, column: error.mark.column + 1 } : {};
    throw blameOddSpace(text, new InputError(`${error.reason}.${hint}`, position));
  }
  if (text.includes('*') && expandedSize(documents, new Map(), 0) > 2 * text.length + MAX_ALIAS_GROWTH) {
    throw new InputError(
      `its aliases expand past the limit of ${MAX_ALIAS_GROWTH.toLocaleString('en')} values and characters. Use fewer.`,
    );
  }
  refuseOddStructure(text, documents);
  return documents.length > 1 ? documents : (documents[0] ?? null);
}
