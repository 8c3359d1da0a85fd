// Runs in the browser. Hands the page's nonce to the bundler's runtime, for the tags of chunks that load later.

declare let __webpack_nonce__: string | undefined;

if (typeof document !== 'undefined')
  __webpack_nonce__ = __webpack_nonce__ || document.querySelector<HTMLElement>('script[nonce]')?.nonce;
