import { readFileSync } from 'node:fs';
import { SCRIPT_FILE } from '../../shared/file-types';
import { isFile } from '../../shared/util';

/** One piece of what comes before a script's first statement: space, a comment, or a string by itself. */
const PROLOGUE = /\s+|#!.*|\/\/.*|\/\*[^]*?\*\/|(['"])([^'"\n\\]*)\1(?=[ \t]*(?:[;\r\n]|\/[/*]|$));?/gy;

export const directivesIn = (code: string): string[] =>
  [...code.matchAll(PROLOGUE)].flatMap(([, , text]) => (text && text !== 'use strict' ? text : []));

/** `use client` and the like. */
export const directivesOf = (file: string): string[] =>
  SCRIPT_FILE.test(file) && isFile(file) ? directivesIn(readFileSync(file, 'utf8')) : [];
