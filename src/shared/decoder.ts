// The Encoding Standard's decoder. Node 20's own reads Windows-1252 as Latin-1, and misreads Korean and Big5 text.
// The build bundles this file: the package is ES modules only, which require() cannot link under Yarn PnP.
export const { TextDecoder } = require('@exodus/bytes/encoding.js') as typeof globalThis;
