import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { isFile } from '../../shared/util';

/** A holder renews its lock from a timer, which the busiest step of a large build can hold up for many seconds. */
const STALE_AFTER = 60_000;

/** Whether the owner was a process of this machine that has ended, so that there is no need to wait out its lock. */
function hasEnded(ownerFile: string): boolean {
  const [host, pid] = isFile(ownerFile) ? readFileSync(ownerFile, 'utf8').split('\n') : [];
  try {
    return host === hostname() && !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Takes a cache's folder for this build, and gives the function that lets go of it. */
export function lock(folder: string): (() => void) | 'busy' | 'read-only' {
  const { lockSync } = require('proper-lockfile') as typeof import('proper-lockfile');
  const [lockfilePath, ownerFile] = [join(folder, 'held'), join(folder, 'owner')];
  let lost = false;
  try {
    mkdirSync(folder, { recursive: true });
    if (hasEnded(ownerFile)) rmSync(lockfilePath, { recursive: true, force: true });
    const options = { lockfilePath, stale: STALE_AFTER, update: 2000, onCompromised: () => (lost = true) };
    const release = lockSync(folder, options);
    writeFileSync(ownerFile, `${hostname()}\n${process.pid}`);
    return () => {
      if (lost) return;
      lost = true;
      rmSync(ownerFile, { force: true });
      release();
    };
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ELOCKED' ? 'busy' : 'read-only';
  }
}
