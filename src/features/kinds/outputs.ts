export const ESM_OUTPUT = { module: true, chunkFormat: 'module', chunkLoading: 'import' } as const;
export const CJS_OUTPUT = {
  chunkFormat: 'commonjs',
  chunkLoading: 'require',
  library: { type: 'commonjs-static' },
} as const;
