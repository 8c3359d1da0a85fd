import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder may import only those before it. */
const LAYERS = ['shared', 'markup', 'formats', 'engine', 'kit', 'features', 'config', 'hosts', 'init', 'cli'];
/** No feature imports another, except these. */
const FEATURE_IMPORTS = { minify: ['styles', 'pages'] };

const IMPORTS =
  'ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression, TSImportType, TSImportType > TSLiteralType, CallExpression[callee.name=require], CallExpression[callee.object.name=require]';

const zones = [
  ...LAYERS.slice(0, -1).map((layer, index) => ({
    target: `src/${layer}`,
    from: [
      ...LAYERS.slice(index + 1).map((later) => `src/${later}`),
      'src/index.ts',
      'src/rspack.ts',
      ...(['config', 'init'].includes(layer) ? [] : ['presets']),
    ],
    message: `A folder imports only those before it in: ${LAYERS.join(', ')}.`,
  })),
  ...readdirSync(`${import.meta.dirname}/src/features`).map((feature) => ({
    target: `src/features/${feature}`,
    from: 'src/features',
    except: [feature, ...(FEATURE_IMPORTS[feature] ?? [])],
    message: 'No feature imports another. Share it through src/kit.',
  })),
  {
    target: ['src/kit', 'src/features', 'src/config', 'src/hosts', 'src/init', 'src/cli'],
    from: ['src/engine/webpack', 'src/engine/rspack'],
    message: 'Ask `project.engine`, so that this works on any engine.',
  },
];

export default typescript.config(
  {
    ignores: [
      '**/dist',
      '**/dist-ssr',
      'bench/work',
      'examples/{backend,laravel-mix}/public',
      'examples/wordpress/build',
    ],
  },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      // Heavy tools are loaded with require() when a file first needs them.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^__webpack_', ignoreRestSiblings: true },
      ],
    },
  },
  { files: ['test/**'], languageOptions: { globals: { ...globals.jest, ENGINE: 'readonly' } } },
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
    files: ['src/**', 'presets/**'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts'] })],
      'import-x/extensions': ['.ts'],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
      'import-x/no-cycle': ['error', { ignoreExternal: true, includeTypes: true }],
      'no-nested-ternary': 'error',
    },
  },
  {
    files: ['presets/*/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(${IMPORTS}) > Literal[value=/^(?:\\.\\.|webpack-prefab.(?!presets$|rspack$))/]`,
          message: "A preset uses only what users have. Import from 'webpack-prefab', or add to the context.",
        },
      ],
    },
  },
);
