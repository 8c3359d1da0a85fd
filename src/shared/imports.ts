const COMMENT_OR_IMPORT =
  /\/\*[^]*?\*\/|(?<=^|\s)\/\/.*|(?<![\w$.'"`])(?:import\s*\(\s*|import\s*|(?:import|export)\b[\w$\s{},*]*?\bfrom\s*)["']([^"'\n]+)["']/gm;

/** As babel-plugin-macros knows one. */
export const MACRO_REQUEST = /[./]macro(?:\.c?js)?$/;

/** What a module imports by a literal, at a glance: enough for a warning, and no more. */
export const staticImports = (code: string): string[] =>
  [...code.matchAll(COMMENT_OR_IMPORT)].flatMap(([, specifier]) => specifier ?? []);
