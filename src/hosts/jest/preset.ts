export const preset = {
  resolver: require.resolve('./resolver'),
  transform: { '^(?!.*\\.(?:json|node)$)': require.resolve('./transformer') },
  // Any other package may be an ES module, or hold a stylesheet.
  transformIgnorePatterns: [
    '/node_modules/.*\\.cjs$',
    '/node_modules/(?:@babel|@jest|@sinonjs|expect|jest[\\w-]*|jsdom|react|react-dom)/.*\\.js$',
  ],
  setupFiles: [require.resolve('./variables')],
};
