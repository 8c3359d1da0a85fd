import { createConfig } from 'webpack-prefab';

export default createConfig({
  css: { themes: { light: "@use 'light' as vars;", dark: "@use 'dark' as vars;" } },
});
