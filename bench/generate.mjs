// Writes the benchmark's app: React components in TypeScript, CSS modules, Sass, Bootstrap and lazy routes.
import { transformSync } from '@swc/core';
import { writeApp } from './write-app.mjs';

const PER_ROUTE = 50;
const upTo = (count) => [...Array(count).keys()];

/** Half of the components have a stylesheet, and a fifth of those are Sass. */
const styleExtension = (id) => (id % 10 === 0 ? 'scss' : id % 2 === 0 ? 'css' : undefined);

export const stylesheet = (id, order = 0) => `${styleExtension(id) === 'scss' ? "@use '../theme';" : ''}
.panel {
  display: flex;
  order: ${order};
  gap: ${2 + (id % 6)}px;
  padding: ${styleExtension(id) === 'scss' ? 'theme.$space' : `${id % 11}px`};
  color: hsl(${(id * 3) % 360} 55% 35%);
  user-select: none;
  ${id % 20 ? '' : `background: url('../art/mark${id}.svg') no-repeat;`}
  &:focus-within { color: hsl(${(id * 11) % 360} 55% 25%); }
}
.panel-heading { margin-inline: ${id % 6}px; font-weight: ${100 + 100 * (id % 9)}; }
@media (width >= ${500 + (id % 450)}px) { .panel { flex-direction: column; } }
`;

export const component = (id, caption = `Panel ${id}`) => `import { useMemo, useState } from 'react';
import { describe, type Reading } from '../readings';
${styleExtension(id) ? `import css from './Panel${id}.module.${styleExtension(id)}';` : "const css = { panel: 'bare', 'panel-heading': 'bare' };"}

enum Direction { Rising, Falling }
interface PanelProps { readings?: Reading[]; caption?: string }

export function Panel${id}({ readings = [{ key: ${id}, level: ${id * 2} }], caption }: PanelProps) {
  const [direction, turn] = useState<Direction>(Direction.Rising);
  const ordered = useMemo(
    () => [...readings].sort((x, y) => (direction === Direction.Rising ? x.level - y.level : y.level - x.level)),
    [readings, direction],
  );
  const weight = ordered.reduce((total, reading) => total + reading.level * ${1 + (id % 13)}, 0);
  return (
    <article className={css.panel} data-panel="${id}">
      <h3 className={css['panel-heading']}>{caption ?? '${caption}'}</h3>
      <button onClick={() => turn(direction === Direction.Rising ? Direction.Falling : Direction.Rising)}>Turn</button>
      <ol>{ordered.map((reading) => <li key={reading.key}>{describe(reading)} in {weight}</li>)}</ol>
    </article>
  );
}
`;

function sources(count) {
  const routes = upTo(Math.ceil(count / PER_ROUTE));
  const files = {
    '_theme.scss': '$space: 10px;\n',
    'readings.ts':
      'export interface Reading { key: number; level: number }\n' +
      'export const describe = ({ key, level }: Reading): string => `${key}: ${level.toFixed(2)}`;\n',
    'index.tsx': `import 'bootstrap/dist/css/bootstrap.css';
import { lazy, Suspense } from 'react';
import { createRoot } from 'react-dom/client';

const screens = [${routes.map((route) => `lazy(() => import('./screens/Screen${route}'))`).join(', ')}];
const Screen = screens[Number(location.hash.slice(1))];
createRoot(document.body.appendChild(document.createElement('div'))).render(<Suspense><Screen /></Suspense>);
`,
  };
  for (const id of upTo(count)) {
    files[`panels/Panel${id}.tsx`] = component(id);
    if (styleExtension(id)) files[`panels/Panel${id}.module.${styleExtension(id)}`] = stylesheet(id);
    // Every other image is too large to inline.
    const squares = upTo(id % 40 ? 3 : 300).map((x) => `<rect x="${x}" y="${id}" width="2" height="2"/>`);
    if (id % 20 === 0) files[`art/mark${id}.svg`] = `<svg xmlns="http://www.w3.org/2000/svg">${squares.join('')}</svg>`;
  }
  for (const route of routes) {
    const names = upTo(count)
      .slice(route * PER_ROUTE, (route + 1) * PER_ROUTE)
      .map((id) => `Panel${id}`);
    files[`screens/Screen${route}.tsx`] =
      names.map((name) => `import { ${name} } from '../panels/${name}';\n`).join('') +
      `export default function Screen${route}() { return <>${names.map((name) => `<${name} />`).join('')}</>; }\n`;
  }
  return files;
}

/** The same modules as plain JavaScript with no styles: the least work that webpack could be given. */
function precompiled(source) {
  const bare = source
    .replace(/^import css from .*/m, "const css = { panel: 'a', 'panel-heading': 'b' };")
    .replace(/^import 'bootstrap.*/m, '');
  const jsc = {
    target: 'es2022',
    parser: { syntax: 'typescript', tsx: true },
    transform: { react: { runtime: 'automatic' } },
  };
  return transformSync(bare, { jsc, swcrc: false }).code;
}

export function generate(folder, count) {
  const files = { '.browserslistrc': 'chrome >= 107\nedge >= 107\nfirefox >= 104\nsafari >= 16\n' };
  for (const [file, text] of Object.entries(sources(count))) {
    files[`src/${file}`] = text;
    if (/\.tsx?$/.test(file)) files[`compiled/${file.replace(/\.tsx?$/, '.js')}`] = precompiled(text);
  }
  writeApp(folder, files);
}
