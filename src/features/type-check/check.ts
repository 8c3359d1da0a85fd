import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { sourceError } from '../../shared/errors';
import { globMatcher } from '../../shared/glob';
import { findPackage } from '../../shared/peers';
import { isFile, NODE_MODULES, relativePath } from '../../shared/util';
import { packageFolderOf } from '../../shared/workspace';
import { findChecker, planRuns, type CheckSettings } from './commands';

export interface Verdict {
  errors: string[];
  warnings: string[];
  /** The project's own files that were read. */
  files: string[];
}

/** `src/a.ts(2,14): error TS2322: cause`, with more of the cause on indented lines. */
const DIAGNOSTIC = /^(?:(.+)\((\d+),(\d+)\): )?error (TS\d+): (.*(?:\n +.*)*)/gm;
const SYNTAX_ERROR = /^TS1\d{3}$/;

function run(root: string, all: string[], signal: AbortSignal): Promise<{ output: string; failed: boolean }> {
  return new Promise((done) => {
    execFile(process.execPath, all, { cwd: root, signal, maxBuffer: Infinity }, (error, stdout, stderr) =>
      done({ output: (stdout + stderr).replaceAll('\r', '') || (error?.message ?? ''), failed: Boolean(error) }),
    );
  });
}

function read({ root, ignore }: CheckSettings, output: string, failed: boolean): Verdict & { unparsed?: string } {
  const isIgnored = globMatcher(root, ignore);
  const verdict: ReturnType<typeof read> = { errors: [], warnings: [], files: [] };
  const diagnostics = [...output.matchAll(DIAGNOSTIC)];
  for (const [, name, line, column, code, text] of diagnostics) {
    const cause = `${text} (${code})`;
    const file = name && resolve(root, name);
    if (!file) verdict.errors.push(`The type check failed: ${cause}`);
    else if (!isIgnored(relativePath(root, file).replace(/^(?:\.\.\/)+/, ''))) {
      const source = isFile(file) ? readFileSync(file, 'utf8') : '';
      verdict.errors.push(
        sourceError(root, file, cause, { line: Number(line), column: Number(column) }, source).message,
      );
    } else if (SYNTAX_ERROR.test(code!)) verdict.unparsed ??= `${name}:${line}`;
  }
  if (failed && !diagnostics.length) verdict.errors.push(`The type check failed: ${output.trim().slice(0, 2000)}`);
  verdict.files = output.split('\n').filter((path) => isAbsolute(path) && !NODE_MODULES.test(path) && isFile(path));
  return verdict;
}

/** Finishes a check that tsc gave up at an ignored file, which it cannot parse. */
async function checkPastSyntax(
  settings: CheckSettings,
  tsconfig: string,
  place: string,
  signal: AbortSignal,
): Promise<Verdict> {
  const { root } = settings;
  const cause = `${place}: this version of TypeScript cannot read this file`;
  const args = [require.resolve('./past-syntax'), packageFolderOf(root, 'typescript')!, tsconfig];
  const { output, failed } = findPackage(root, 'vue-tsc')
    ? { output: '', failed: true }
    : await run(root, args, signal);
  if (failed) return { errors: [`${cause}, and so checked no types. Update TypeScript.`], warnings: [], files: [] };
  return { ...read(settings, output, false), warnings: [`${cause}, so its types may be wrong. Update TypeScript.`] };
}

/** Never rejects: whatever keeps the check from running is an error of the build. */
export async function checkTypes(settings: CheckSettings, signal: AbortSignal): Promise<Verdict> {
  const verdicts: Verdict[] = [];
  try {
    const { runs, configs } = planRuns(settings);
    verdicts.push({ errors: [], warnings: [], files: configs });
    for (const args of runs) {
      const command = [findChecker(settings.root), ...args, '--pretty', 'false', '--listFiles'];
      const { output, failed } = await run(settings.root, command, signal);
      const { unparsed, ...verdict } = read(settings, output, failed);
      verdicts.push(verdict);
      if (unparsed && !verdict.errors.length)
        verdicts.push(await checkPastSyntax(settings, args[1]!, unparsed, signal));
    }
  } catch (error) {
    verdicts.push({ errors: [(error as Error).message], warnings: [], files: [] });
  }
  const all = (key: keyof Verdict): string[] => [...new Set(verdicts.flatMap((verdict) => verdict[key]))];
  const [errors, warnings, files] = [all('errors'), all('warnings'), all('files').map((file) => resolve(file))];
  return settings.onlyWarns ? { errors: [], warnings: [...errors, ...warnings], files } : { errors, warnings, files };
}
