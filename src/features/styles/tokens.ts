/** Pieces of patterns. A search matches these too, so that it passes over what is only spelt inside one. */
export const COMMENT = String.raw`/\*[^]*?\*/`;
export const STRING = String.raw`"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`;
