// report.json, and what has changed between two of them.

import { readJson } from '../../shared/json';
import { isFile } from '../../shared/util';
import type { ShippedPackage } from './packages';
import { formatSize } from './sizes';

export interface Report {
  version: 1;
  /** What each entry loads at start. */
  entries: { name: string; size: number; gzip: number; files: string[] }[];
  files: { name: string; size: number; gzip: number }[];
  packages: (ShippedPackage & { via: string[] })[];
}

/** An earlier report, or why there is none. */
export function readBaseline(file: string, shown: string): Report | string {
  const cure = 'Copy the report.json of an earlier build there.';
  if (!isFile(file)) return `"analyze.baseline" is ${shown}, which is not there, so nothing was compared. ${cure}`;
  const report = Object(readJson(file)) as Partial<Report>;
  if (report.version === 1 && Array.isArray(report.entries) && Array.isArray(report.packages)) return report as Report;
  const what =
    report.version === undefined || report.version === 1
      ? 'no report.json'
      : `a report of version ${String(report.version)}, not 1`;
  return `"analyze.baseline" is ${shown}, which is ${what}, so nothing was compared. ${cure}`;
}

/** In a code span, Markdown reads nothing but a backtick, and a table its bar. */
const cell = (text: string): string => `\`${text.replace(/[`\r\n]/g, ' ').replaceAll('|', '\\|')}\``;

function table(title: string, sides: { name: string; size: number; version?: string }[][]): string[] {
  const rows = [...new Set(sides.flat().map(({ name }) => name))].map((name) => {
    const copies = sides.map((side) => side.filter((each) => each.name === name));
    const [before = 0, after = 0] = copies.map((all) => all.reduce((sum, { size }) => sum + size, 0));
    const [was, is] = copies.map((all) =>
      all
        .flatMap(({ version }) => version ?? [])
        .sort()
        .join(', '),
    );
    const label = was && is && was !== is ? `${name} ${was} → ${is}` : name;
    const sizes = [before, after].map((size, side) => (copies[side]!.length ? formatSize(size) : '–'));
    const change = `${after < before ? '-' : '+'}${formatSize(Math.abs(after - before))}`;
    return {
      by: after - before,
      differs: after !== before || was !== is,
      text: `| ${cell(label)} | ${sizes.join(' | ')} | ${change} |`,
    };
  });
  const changed = rows.filter(({ differs }) => differs).sort((a, b) => b.by - a.by);
  return changed.length
    ? [`| ${title} | before | after | change |`, '| --- | --: | --: | --: |', ...changed.map(({ text }) => text), '']
    : [];
}

/** As Markdown. */
export function changesSince(baseline: Report, report: Report, shown: string): string {
  const reports = [baseline, report];
  const lazy = ({ files, entries }: Report): number =>
    files
      .filter(({ name }) => !entries.some((entry) => entry.files.includes(name)))
      .reduce((sum, { gzip }) => sum + gzip, 0);
  const lines = [
    ...table(
      'entry, gzipped',
      reports.map((each) => [
        ...each.entries.map(({ name, gzip }) => ({ name, size: gzip })),
        { name: '(loaded later)', size: lazy(each) },
      ]),
    ),
    ...table(
      'package, before minifying',
      reports.map(({ packages }) => packages),
    ),
  ];
  return lines.length ? [`Since ${shown}:`, '', ...lines, ''].join('\n') : `No size has changed since ${shown}.\n`;
}
