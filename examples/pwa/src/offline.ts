import { fromNetworkOrStore, storeBuild } from './store';

/** The part of a service worker's events that is used here. TypeScript's own types for them exclude those of a page. */
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

addEventListener('install', (event) => (event as WorkerEvent).waitUntil(storeBuild()));

addEventListener('fetch', (given) => {
  const event = given as WorkerEvent;
  if (event.request.method === 'GET') event.respondWith(fromNetworkOrStore(event.request));
});
