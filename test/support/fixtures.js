const { createHash } = require('node:crypto');
const { crc32, deflateSync } = require('node:zlib');

/** Bytes that do not compress, the same on every run. */
const noise = (length, seed = '') => createHash('shake256', { outputLength: length }).update(seed).digest();

function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** A square PNG that a test can recognise by its width. From 40 pixels on it is too large to be inlined. */
function png(width) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(width, 4);
  const rows = Array.from({ length: width }, (_, row) => Buffer.concat([Buffer.alloc(1), noise(width * 3, `${row}`)]));
  const chunks = [
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(Buffer.concat(rows))),
    chunk('IEND', Buffer.alloc(0)),
  ];
  return Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...chunks]);
}

module.exports = {
  noise,
  png,
  svg: (width, content = '') =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${width}">${content}</svg>`,
  show: (html) => `document.body.insertAdjacentHTML('beforeend', ${JSON.stringify(html)});`,
  RED: 'rgb(255, 0, 0)',
  GREEN: 'rgb(0, 128, 0)',
  BLUE: 'rgb(0, 0, 255)',
};
