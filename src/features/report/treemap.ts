import { escapeHtml } from '../../shared/escape';
import type { Report } from './report-file';
import { formatSize, type ModuleSize } from './sizes';

export interface BundleFile {
  name: string;
  size: number;
  gzip: number;
  modules: ModuleSize[];
}

interface Tile {
  label: string;
  title: string;
  size: number;
  children: Tile[];
}

type Box = [left: number, top: number, width: number, height: number];

const total = (items: { size: number }[]): number => items.reduce((sum, item) => sum + item.size, 0);

/** Groups modules by folder, and joins a folder with its only child. */
function folders(modules: ModuleSize[], depth: number): Tile[] {
  const groups = new Map<string, ModuleSize[]>();
  for (const module of modules) {
    const part = module.name.split('/')[depth];
    if (part === undefined) continue;
    if (!groups.has(part)) groups.set(part, []);
    groups.get(part)!.push(module);
  }
  return [...groups].map(([label, members]) => {
    const children = folders(members, depth + 1);
    if (children.length === 1) return { ...children[0]!, label: `${label}/${children[0]!.label}` };
    const path = members[0]!.name.split('/', depth + 1).join('/');
    return { label, title: `${path}: ${formatSize(total(members))} before minifying`, size: total(members), children };
  });
}

/** Cuts the box along its longer side into two halves of about equal weight, again and again. */
function layout(tiles: Tile[], [left, top, width, height]: Box): [Tile, Box][] {
  if (tiles.length < 2) return tiles.map((tile) => [tile, [left, top, width, height]]);
  const whole = total(tiles);
  let count = 1;
  let weight = tiles[0]!.size;
  while (count < tiles.length - 1 && weight + tiles[count]!.size <= whole / 2) weight += tiles[count++]!.size;
  const share = weight / whole;
  const [first, second]: [Box, Box] =
    width > height
      ? [
          [left, top, width * share, height],
          [left + width * share, top, width * (1 - share), height],
        ]
      : [
          [left, top, width, height * share],
          [left, top + height * share, width, height * (1 - share)],
        ];
  return [...layout(tiles.slice(0, count), first), ...layout(tiles.slice(count), second)];
}

/** In square pixels. A smaller tile could not be read, and thousands of them make the page slow. The lists have every module. */
const SMALLEST_AREA = 200;

function draw(tiles: Tile[], width: number, height: number, hue?: number): string {
  const visible = tiles.filter((tile) => tile.size > 0).sort((a, b) => b.size - a.size);
  return layout(visible, [0, 0, width, height])
    .filter(([, box]) => box[2] * box[3] >= SMALLEST_AREA)
    .map(([tile, box], index) => {
      const own = hue ?? (210 + index * 47) % 360;
      const [left, top, across, down] = box.map(
        (length, side) => `${((100 * length) / (side % 2 ? height : width)).toFixed(2)}%`,
      );
      const inner =
        box[2] > 30 && box[3] > 36 ? `<div class="in">${draw(tile.children, box[2], box[3] - 18, own)}</div>` : '';
      const style = `left:${left};top:${top};width:${across};height:${down};--hue:${own}`;
      return `<div class="tile" style="${style}" title="${escapeHtml(tile.title)}"><span>${escapeHtml(tile.label)}</span>${inner}</div>`;
    })
    .join('');
}

const STYLE = `body{font:14px system-ui,sans-serif;margin:1.5rem;color:#1c2430}
.map{position:relative;aspect-ratio:16/9;max-height:80vh;width:100%}
.tile{position:absolute;box-sizing:border-box;overflow:hidden;border:1px solid #fff;background:hsl(var(--hue) 70% 60%/.3);font-size:12px}
.tile:hover{border-color:#1c2430}.tile>span{padding:0 4px;white-space:nowrap}.in{position:absolute;inset:18px 2px 2px}
summary{cursor:pointer;padding:.2rem 0}td{padding:0 1rem}td:first-child{text-align:right}`;

/** A page that needs no script and no network. */
export function renderReport(files: BundleFile[], packages: Report['packages']): string {
  const sizes = (file: BundleFile): string =>
    `${file.name}: ${formatSize(file.size)}, ${formatSize(file.gzip)} gzipped`;
  const tiles = files.map((file) => ({
    label: sizes(file),
    title: sizes(file),
    size: file.size,
    children: folders(file.modules, 0),
  }));
  const lists = files
    .toSorted((a, b) => b.size - a.size)
    .map((file) => {
      const rows = file.modules.map(({ name, size }) => `<tr><td>${formatSize(size)}<td>${escapeHtml(name)}`);
      return `<details><summary>${escapeHtml(sizes(file))}</summary><table>${rows.join('')}</table></details>`;
    });
  const copies = packages.map(({ name, version, size, path, via }) => {
    const others = packages.filter((each) => each.name === name).length;
    const title = `${name} ${version}: ${formatSize(size)}${others > 1 ? `, one of ${others} copies` : ''}`;
    const chain = via.length ? via : [`${path}, through a stylesheet or a copy`];
    return `<details><summary>${escapeHtml(title)}</summary><ol>${chain.map((file) => `<li>${escapeHtml(file)}`).join('')}</ol></details>`;
  });
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Bundle report</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<h1>Bundle report</h1><p>${files.length} files, ${formatSize(total(files))}. A file's area is its emitted size; within it, a module's is its size before minifying.</p>
<div class="map" aria-hidden="true">${draw(tiles, 1600, 900)}</div>
<h2>Packages</h2><p>Sizes are before minifying. Open one for a chain of imports that leads to it.</p>${copies.join('')}<h2>Modules by file</h2>${lists.join('')}</html>\n`;
}
