import { readFileSync } from 'node:fs';
import { InputError, lineAt, sourceError } from './errors';
import { decodeText } from './text';

/** Reads a JSON file, with or without a byte order mark. An error gives the file and the line. */
export function readJson<Value = unknown>(file: string): Value {
  const bytes = readFileSync(file);
  let text = '';
  try {
    return JSON.parse((text = decodeText(bytes))) as Value;
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof InputError) throw sourceError(process.cwd(), file, message, error.position);
    const offset = /position (\d+)/.exec(message)?.[1];
    const position = offset ? { line: lineAt(text, Number(offset)) } : {};
    throw sourceError(process.cwd(), file, `this is not valid JSON: ${message}`, position, text);
  }
}
