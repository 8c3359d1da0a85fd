import { APP_CONFIG, COUNTER_STYLES, JEST, PAGE, PAGE_STYLES, type Template } from './template';

export const react: Template = {
  config: APP_CONFIG,
  compilerOptions: { jsx: 'react-jsx', types: JEST.types },
  settings: { dependencies: { react: '^19.2.0', 'react-dom': '^19.2.0' } },
  packages: {
    ...JEST.packages,
    '@testing-library/dom': '^10.4.0',
    '@testing-library/react': '^16.3.0',
    '@types/react': '^19.2.0',
    '@types/react-dom': '^19.2.0',
  },
  scripts: { test: 'jest' },
  files: {
    ...JEST.files,
    'src/index.html': PAGE,
    'src/index.css': PAGE_STYLES,
    'src/index.tsx': `import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import './index.css';

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
`,
    'src/App.tsx': `import { Counter } from './Counter';

export function App() {
  return (
    <main>
      <h1>Edit src/App.tsx, and this page follows.</h1>
      <Counter />
    </main>
  );
}
`,
    'src/Counter.tsx': `import { useState } from 'react';
import styles from './Counter.module.css';

export function Counter() {
  const [count, setCount] = useState(0);
  return (
    <button className={styles.counter} onClick={() => setCount(count + 1)}>
      Clicks: {count}
    </button>
  );
}
`,
    'src/Counter.module.css': COUNTER_STYLES,
    'src/Counter.test.tsx': `import { fireEvent, render, screen } from '@testing-library/react';
import { Counter } from './Counter';

test('counts clicks', () => {
  render(<Counter />);
  fireEvent.click(screen.getByRole('button'));
  expect(screen.getByRole('button').textContent).toBe('Clicks: 1');
});
`,
  },
};
