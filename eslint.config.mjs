import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
  { ignores: ['**/dist', '**/dist-ssr', 'bench/work', 'examples/backend/public'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      // Heavy tools are loaded with require() when a file first needs them.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**'],
    rules: {
      // Encodings and webpack's own escapes are made of control characters.
      'no-control-regex': 'off',
      'no-restricted-imports': [
        'error',
        { patterns: [{ group: ['webpack/lib/*'], message: "Use webpack's public API." }] },
      ],
    },
  },
  {
    files: ['src/fragments/*.ts'],
    ignores: ['src/fragments/index.ts'],
    rules: {
      '@typescript-eslint/no-require-imports': 'error',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^\\.(/|$)|/fragments(/|$)',
              message: 'No fragment imports another. Share it through src/project/project.ts.',
            },
          ],
        },
      ],
    },
  },
);
