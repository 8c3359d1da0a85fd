import { InputError } from './errors';

/** Each of these is stated in docs/imports.md. */
export const MAX_BYTES = 64 * 1024 * 1024;
export const MAX_DEPTH = 200;
/** Values and characters that YAML aliases may add, beyond what the file spells out. */
export const MAX_ALIAS_GROWTH = 10_000_000;

export const tooDeep = (): InputError =>
  new InputError(`this file nests more than ${MAX_DEPTH} levels deep. Flatten it, or import it with ?url or ?raw.`);

export function assertSize(bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  const megabytes = (size: number): number => Math.ceil(size / 1024 / 1024);
  throw new InputError(
    `this file has ${megabytes(bytes)} MB, and the limit is ${megabytes(MAX_BYTES)} MB. Import it with ?url and fetch it.`,
  );
}
