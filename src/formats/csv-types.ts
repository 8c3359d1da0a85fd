/** A number only where writing it back gives the same digits: not `007`, `1e5`, `+1` or a 20-digit id. */
function toNumber(cell: string, decimal: string): number | undefined {
  const [, whole, mark, fraction = ''] = /^(-?(?:0|[1-9]\d*))(?:([.,])(\d+))?$/.exec(cell) ?? [];
  if (whole === undefined || (mark && mark !== decimal)) return undefined;
  const value = Number(`${whole}.${fraction}0`);
  const same = fraction
    ? fraction.length <= 100 && value.toFixed(fraction.length) === `${whole}.${fraction}`
    : Number.isSafeInteger(value);
  return same || String(value) === `${whole}.${fraction}`.replace(/\.?0*$/, '') ? value : undefined;
}

const toBoolean = (cell: string): boolean | undefined =>
  /^(?:true|false)$/i.test(cell) ? cell.toLowerCase() === 'true' : undefined;

/** Converts, in place, each column whose every filled cell is a number or a boolean. Its empty cells become null. */
export function typeColumns(rows: unknown[][], separator: string): void {
  const width = rows.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  for (let column = 0; column < width; column++) {
    const filled = rows.map((cells) => cells[column] as string | undefined).filter((cell) => cell) as string[];
    // Beside semicolons a point may group thousands, so `1.234` stays text there, while `1.5` can only be a decimal.
    const grouped = separator === ';' && filled.some((cell) => /\.\d{3}$/.test(cell));
    const decimals = [...(separator === ';' ? [','] : []), ...(grouped ? [] : ['.'])];
    const converters = [...decimals.map((mark) => (cell: string) => toNumber(cell, mark)), toBoolean];
    const convert = filled.length
      ? converters.find((candidate) => filled.every((cell) => candidate(cell) !== undefined))
      : undefined;
    if (!convert) continue;
    for (const cells of rows)
      if (column < cells.length) cells[column] = cells[column] ? convert(cells[column] as string) : null;
  }
}
