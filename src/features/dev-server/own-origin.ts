// Runs in the browser. In another server's page, as a back end's or a federation host's, a build must find its chunks on its
// own server, and its stylesheets by the URL that the page has for them.

declare let __webpack_public_path__: string;

const script = typeof document === 'undefined' ? null : (document.currentScript as HTMLScriptElement | null);
if (script?.src) __webpack_public_path__ = new URL(__webpack_public_path__, script.src).href;
