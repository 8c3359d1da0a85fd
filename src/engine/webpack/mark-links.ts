// Runs in the browser, under the dev server. Before each hot update, it marks the page's own links to the build's
// stylesheets, whoever wrote them and however their URL is spelt, so that the extractor's runtime finds them.

declare const __webpack_public_path__: string;

type Hot = { addStatusHandler(handler: (status: string) => void): void };

(module as { hot?: Hot }).hot?.addStatusHandler((status) => {
  if (status !== 'check' || typeof document === 'undefined') return;
  const base = new URL(__webpack_public_path__, document.baseURI).href;
  for (const link of document.querySelectorAll<HTMLLinkElement>('link[rel=stylesheet]:not([data-href])'))
    if (link.href.startsWith(base)) link.dataset.href = __webpack_public_path__ + link.href.slice(base.length);
});
