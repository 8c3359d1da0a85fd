// Runs in the browser. A remote of Module Federation runs in another server's page, and must find its chunks on its own.

declare let __webpack_public_path__: string;

const script = typeof document === 'undefined' ? null : (document.currentScript as HTMLScriptElement | null);
if (script?.src) __webpack_public_path__ = new URL(__webpack_public_path__, script.src).href;
