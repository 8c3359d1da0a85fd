const NAME = 'tea-timer';

export async function storeBuild(): Promise<void> {
  const files: Record<string, string> = await (await fetch('manifest.json')).json();
  await (await caches.open(NAME)).addAll(['./', ...new Set(Object.values(files))]);
}

/** What the network answers is kept, so the store follows each new build. */
export async function fromNetworkOrStore(request: Request): Promise<Response> {
  const store = await caches.open(NAME);
  try {
    const response = await fetch(request);
    if (response.ok) await store.put(request, response.clone());
    return response;
  } catch {
    return (await store.match(request)) ?? Response.error();
  }
}
