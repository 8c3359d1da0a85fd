export interface Template {
  /** What the config exports. */
  config: string;
  /** Beside the usual ones of tsconfig.json. */
  compilerOptions: object;
  files: Record<string, string>;
  packages: Record<string, string>;
  /** Keys of package.json. */
  settings: Record<string, unknown>;
  scripts: Record<string, string>;
}

export const APP_CONFIG = "createConfig({ publicPath: '/', typeCheck: true })";

export const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>My app</title>
  </head>
  <body>
    <div id="root"></div>
  </body>
</html>
`;

export const PAGE_STYLES = 'body {\n  margin: 2rem;\n  font-family: system-ui, sans-serif;\n}\n';

export const COUNTER_STYLES = `.counter {
  padding: 0.5em 1em;
  border: 0;
  border-radius: 0.5em;
  color: white;
  background: #4f46e5;
  font: inherit;
}
`;

export const JEST = {
  files: { 'jest.config.mjs': "export default { preset: 'webpack-prefab', testEnvironment: 'jsdom' };\n" },
  packages: { jest: '^30.2.0', 'jest-environment-jsdom': '^30.2.0', '@types/jest': '^30.0.0' },
  types: ['webpack-prefab/client', 'jest'],
};
