import type { Compiler } from 'webpack';

const FILE_URL = String.raw`"file://" + encodeURI(__filename.replace(/\\/g, "/").replace(/^(?=\w:)/, "/")).replace(/[#?]/g, encodeURIComponent)`;
const RUNNING_URL = `(typeof __filename === "string" ? ${FILE_URL} : self.document ? self.document.baseURI : self.location.href)`;

/** An expression for where the code runs. */
export const runningUrl = (compiler: Compiler): string =>
  compiler.options.output.module ? 'import.meta.url' : RUNNING_URL;
