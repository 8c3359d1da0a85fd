import { readFileSync } from 'node:fs';
import type { Compilation, NormalModule } from 'webpack';
import type { Engine } from '../../engine/types';
import { lineAt, sourceError, type Position } from '../../shared/errors';
import { isFile } from '../../shared/util';

/** One of the bundler's errors or warnings, taken apart. */
export interface Problem {
  /** The names of its class, and of the errors that it wraps. */
  names: string[];
  /** Without a stack, colours or the name of a loader. */
  message: string;
  /** The module that it is about, and that module's file. */
  module: NormalModule | undefined;
  file: string | undefined;
  /** Where the bundler saw it, which is in the compiled code. */
  line: number | undefined;
  compilation: Compilation;
  root: string;
  engine: Engine;
}

/** Gives the message for a problem that it knows, and nothing for any other. */
export type Recogniser = (problem: Problem) => string | undefined;

export const readText = (file: string): string => (isFile(file) ? readFileSync(file, 'utf8') : '');

/** webpack's positions are in the compiled code, so the words are looked for in the file as the user wrote it. */
export function findInSource(text: string, words: string[]): Position {
  const offset = words.map((word) => text.indexOf(word)).find((index) => index >= 0);
  return offset === undefined ? {} : { line: lineAt(text, offset), column: offset - text.lastIndexOf('\n', offset) };
}

/** `file:line: cause` with a frame, at a position or at the first of some words. */
export function at({ root }: Problem, file: string, cause: string, place: Position | string[] = {}): string {
  const text = readText(file);
  return sourceError(root, file, cause, Array.isArray(place) ? findInSource(text, place) : place, text).message;
}

export const quoted = (request: string): string[] => [`'${request}'`, `"${request}"`];

/** The bundler's line is the user's only where no loader has run. */
export const ownLine = ({ module, line }: Problem): Position => (module?.loaders?.length ? {} : { line });
