import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const COMMON = {
  'package.json': { name: 'app', private: true, dependencies: { react: '*', 'react-dom': '*' } },
  'tsconfig.json': {
    compilerOptions: { jsx: 'react-jsx', module: 'esnext', moduleResolution: 'bundler', target: 'es2022' },
  },
  'vite.html': '<!doctype html><title>App</title><body><script type="module" src="/src/index.tsx"></script></body>',
};

/** Makes a project of these files, with a config for each tool. */
export function writeApp(folder, files) {
  rmSync(folder, { recursive: true, force: true });
  for (const [file, text] of Object.entries({ ...COMMON, ...files })) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), typeof text === 'string' ? text : JSON.stringify(text));
  }
  cpSync(join(import.meta.dirname, 'configs'), join(folder, 'configs'), { recursive: true });
}
