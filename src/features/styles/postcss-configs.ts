import type { ToolConfigs } from '../../kit/tool-configs';

const SCRIPTS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];

/** As postcss-loader looks for them. */
export const POSTCSS_CONFIGS: ToolConfigs = {
  tool: 'PostCSS',
  key: 'postcss',
  names: [
    ...SCRIPTS.map((extension) => `postcss.config${extension}`),
    ...['', '.json', ...SCRIPTS, '.yaml', '.yml'].map((extension) => `.postcssrc${extension}`),
    ...['', '.json', '.yaml', '.yml', ...SCRIPTS].map((extension) => `.config/postcssrc${extension}`),
  ],
};
