/** Text that differs whenever two values do, as far as can be seen: functions count by their source. */
export function fingerprint(value: unknown, seen = new Set<unknown>()): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return String(value);
  if (value instanceof Date || value instanceof URL) return JSON.stringify(value);
  if (ArrayBuffer.isView(value))
    return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
  if (seen.has(value)) return '[seen]';
  seen.add(value);
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return `${value.constructor?.name}{${entries.map(([key, item]) => `${fingerprint(key, seen)}:${fingerprint(item, seen)}`).join()}}`;
}
