// SWC throws plain errors that hold a drawing: the cause, then numbered lines with a pointer under one of them.

import { stripVTControlCharacters } from 'node:util';
import { InputError } from '../../shared/errors';

const CAUSE = /^\s*[x×] (.+)/m;
const POINTED_LINE = /^\s*(\d+) [|│] .*\n\s*[:·] ( *)[\^|─┬▲]/m;
const HEADING_LINE = /\[.*:(\d+):\d+\]/;
const FIRST_LINE = /^\s*(\d+) [|│]/m;
const PRAGMA_REFUSED = /pragma\w* cannot be set when runtime is automatic/;

export function readSwcError(error: unknown): InputError | undefined {
  const report = stripVTControlCharacters(String((error as Error).message ?? error));
  const cause = CAUSE.exec(report)?.[1];
  if (!cause) return undefined;
  const pointed = POINTED_LINE.exec(report);
  const line = (pointed ?? HEADING_LINE.exec(report) ?? FIRST_LINE.exec(report))?.[1];
  return new InputError(cause, {
    line: line ? Number(line) : undefined,
    column: pointed ? pointed[2]!.length + 1 : undefined,
  });
}

/** A `@jsx` or `@jsxFrag` comment names a factory, which only the classic runtime has. */
export const needsClassicJsx = (error: unknown): boolean => PRAGMA_REFUSED.test(String(error));
