import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The resident memory of a process and all that it started, in MB. It needs Linux's /proc, and is 0 elsewhere. */
function treeMemory(pid) {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return children.reduce((sum, child) => sum + treeMemory(child), own);
  } catch {
    return 0;
  }
}

export function start(args, cwd, env = {}) {
  const options = {
    cwd,
    env: { ...process.env, NODE_ENV: undefined, NODE_OPTIONS: '--max-old-space-size=8192', ...env },
  };
  const child = spawn(process.execPath, args, options);
  child.output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (child.output += data));
  return child;
}

/** Runs Node to its end, and gives the wall time in seconds and the peak memory. */
export async function timed(args, cwd, env) {
  const began = performance.now();
  const child = start(args, cwd, env);
  let memory = 0;
  const sampler = setInterval(() => (memory = Math.max(memory, treeMemory(child.pid))), 50);
  const [status] = await once(child, 'exit');
  clearInterval(sampler);
  if (status !== 0) throw new Error(`${args.join(' ')} failed:\n${child.output.slice(-3000)}`);
  return { seconds: (performance.now() - began) / 1000, memory };
}

/** The gzipped kB of all files with this extension. */
export const gzipped = (folder, extension) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(extension))
    .reduce((sum, file) => sum + gzipSync(readFileSync(join(folder, file))).length / 1000, 0);
