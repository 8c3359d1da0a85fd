// Runs in the browser. The dev server's overlay prints an error's stack. For that moment, the stack names the sources.

declare const __webpack_public_path__: string;

const known = new Map<string, string>();

function inSources(stack: string): string {
  const request = new XMLHttpRequest();
  const url = new URL(
    `/__prefab/stack?${encodeURIComponent(stack.slice(0, 3000))}`,
    new URL(__webpack_public_path__, location.href),
  );
  // The overlay does not wait.
  request.open('GET', url.href, false);
  request.send();
  return request.status === 200 ? request.responseText : stack;
}

function rewrite(error: unknown): void {
  if (!(error instanceof Error) || !error.stack) return;
  const { stack } = error;
  try {
    if (!known.has(stack)) known.set(stack, inSources(stack));
    error.stack = known.get(stack);
    setTimeout(() => (error.stack = stack));
  } catch {
    // The server is gone, or the error is frozen.
  }
}

if (typeof document !== 'undefined') {
  addEventListener('error', (event) => rewrite(event.error), true);
  addEventListener('unhandledrejection', (event) => rewrite(event.reason), true);
}

export {};
