// The two templates without a framework, which have the same component.

import { APP_CONFIG, COUNTER_STYLES, JEST, PAGE, PAGE_STYLES, type Template } from './template';

const common = { compilerOptions: { types: JEST.types }, packages: JEST.packages, scripts: { test: 'jest' } };

const files = {
  ...JEST.files,
  'src/counter.ts': `import styles from './counter.module.css';

/** A button that counts its clicks. */
export function createCounter(): HTMLButtonElement {
  const button = document.createElement('button');
  let count = 0;
  button.className = styles.counter;
  button.textContent = 'Clicks: 0';
  button.addEventListener('click', () => (button.textContent = \`Clicks: \${++count}\`));
  return button;
}
`,
  'src/counter.module.css': COUNTER_STYLES,
  'src/counter.test.ts': `import { createCounter } from './counter';

test('counts clicks', () => {
  const counter = createCounter();
  counter.click();
  expect(counter.textContent).toBe('Clicks: 1');
});
`,
};

export const ts: Template = {
  ...common,
  config: APP_CONFIG,
  settings: {},
  files: {
    ...files,
    'src/index.html': PAGE,
    'src/index.css': PAGE_STYLES,
    'src/index.ts': `import { createCounter } from './counter';
import './index.css';

const heading = document.createElement('h1');
heading.textContent = 'Edit src/index.ts, and this page follows.';
document.getElementById('root')!.append(heading, createCounter());
`,
  },
};

export const library: Template = {
  ...common,
  config: `(['esm', 'cjs'] as const).map((format) =>
  createConfig({ kind: 'library', typeCheck: true, library: { format, declarations: true } }),
)`,
  settings: {
    version: '0.1.0',
    files: ['dist'],
    sideEffects: ['**/*.css'],
    main: './dist/main.cjs',
    types: './dist/main.d.cts',
    exports: {
      '.': { import: './dist/main.mjs', require: './dist/main.cjs' },
      './style.css': './dist/css/main.css',
    },
  },
  files: { ...files, 'src/index.ts': "export { createCounter } from './counter';\n" },
};
