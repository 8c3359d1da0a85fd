// Binary glTF: a header of three words, then chunks, each of a length, a type and content. The first holds the JSON.

const FILE_LENGTH_AT = 8;
const JSON_LENGTH_AT = 12;
const JSON_AT = 20;

export const isGlb = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === 'glTF';

const endOfJson = (bytes: Buffer): number => JSON_AT + bytes.readUInt32LE(JSON_LENGTH_AT);

/** Nothing unless it is version 2, the one with chunks. Some exporters pad with zeros. */
export const jsonOfGlb = (bytes: Buffer): string | undefined =>
  isGlb(bytes) && bytes.toString('latin1', 16, JSON_AT) === 'JSON'
    ? bytes.toString('utf8', JSON_AT, endOfJson(bytes)).replace(/\0+$/, '')
    : undefined;

export function withJson(bytes: Buffer, json: string): Buffer {
  const padded = Buffer.from(json + ' '.repeat(-Buffer.byteLength(json) & 3));
  const result = Buffer.concat([bytes.subarray(0, JSON_AT), padded, bytes.subarray(endOfJson(bytes))]);
  result.writeUInt32LE(result.length, FILE_LENGTH_AT);
  result.writeUInt32LE(padded.length, JSON_LENGTH_AT);
  return result;
}
