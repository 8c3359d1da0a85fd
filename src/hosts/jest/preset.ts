import { readPackage } from '../../shared/packages';

export const preset = {
  // This counts only in Jest's mode for ES modules.
  extensionsToTreatAsEsm: [
    '.mts',
    ...(readPackage(process.cwd()).json.type === 'module' ? ['.ts', '.tsx', '.jsx'] : []),
  ],
  resolver: require.resolve('./resolver'),
  transform: { '^(?!.*\\.(?:json|node)$)': require.resolve('./transformer') },
  // Any other package may be an ES module, or hold a stylesheet.
  transformIgnorePatterns: [
    '/node_modules/.*\\.cjs$',
    '/node_modules/(?:@babel|@jest|@sinonjs|expect|jest[\\w-]*|jsdom|react|react-dom)/.*\\.js$',
  ],
  setupFiles: [require.resolve('./variables')],
};
