import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';

export interface Ended {
  status: number | null;
  output: string;
  /** What it sent last. */
  message: unknown;
  hung: boolean;
}

const SECRET = /TOKEN|SECRET|PASSW|CREDENTIAL|AUTH|_KEY$|^AWS_/i;
/** These would change what is built, or lead back to the real project. */
const OF_THIS_RUN = /^(?:npm_.*|NODE_ENV|CI|INIT_CWD|PWD|OLDPWD)$/;
const running = new Set<() => void>();

/** The shell's variables, without those that could let an old config or its plugins publish something. */
export const childEnv = (cwd: string): NodeJS.ProcessEnv => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !SECRET.test(name) && !OF_THIS_RUN.test(name))),
  PWD: cwd,
  INIT_CWD: cwd,
});

export function stopChildren(): void {
  for (const stop of running) stop();
}

/** Runs Node, and ends it with all that it started: when it is done, or once `hangs` says so. */
export async function runNode(
  args: string[],
  options: SpawnOptions & { ipc?: boolean },
  hangs: (seconds: number) => boolean,
): Promise<Ended> {
  const inGroup = process.platform !== 'win32';
  const stdio = ['pipe', 'pipe', 'pipe', ...(options.ipc ? ['ipc'] : [])] as SpawnOptions['stdio'];
  const child = spawn(process.execPath, args, { ...options, stdio, detached: inGroup, serialization: 'advanced' });
  const ended: Ended = { status: null, output: '', message: undefined, hung: false };
  const stop = (): void => {
    try {
      process.kill(inGroup ? -child.pid! : child.pid!, 'SIGKILL');
    } catch {
      // Nothing of it is left.
    }
  };
  for (const stream of [child.stdout!, child.stderr!]) stream.on('data', (data) => (ended.output += String(data)));
  child.on('message', (message) => (ended.message = message)).on('exit', stop);
  const began = Date.now();
  const watch = setInterval(() => (ended.hung ||= hangs((Date.now() - began) / 1000)) && stop(), 500);
  running.add(stop);
  try {
    [ended.status] = (await once(child, 'close')) as [number | null];
  } finally {
    running.delete(stop);
    clearInterval(watch);
  }
  return ended;
}
