const EAGER_COMMIT = 'MIMALLOC_ARENA_EAGER_COMMIT';

/**
 * SWC's allocator, mimalloc, takes memory in huge pages for each thread unless told to commit it on demand, which is as
 * fast and saves about 40 MB. It reads that setting once, as the binary loads, so nothing else ever sees the variable.
 */
export function loadSwc(): typeof import('@swc/core') {
  const given = process.env[EAGER_COMMIT];
  process.env[EAGER_COMMIT] ??= '0';
  try {
    return require('@swc/core') as typeof import('@swc/core');
  } finally {
    if (given === undefined) delete process.env[EAGER_COMMIT];
  }
}
