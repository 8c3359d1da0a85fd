export const SCRIPT_FILE = /\.(?:[cm]?[jt]s|[jt]sx)$/i;

/** Small ones of these are inlined. */
export const IMAGE_OR_FONT =
  /\.(?:a?png|jpe?g|jfif|pjpeg|gif|svg|webp|avif|jxl|bmp|ico|cur|tiff?|woff2?|ttf|otf|eot)$/i;

/** Always files: browsers will not open, stream or resolve URLs against a `data:` URL of these. */
const MEDIA =
  /\.(?:mp4|m4v|webm|ogv|mov|mp3|wav|flac|aac|m4a|og[ga]|opus|vtt|srt|pdf|webmanifest|glb|bin|hdr|exr|ktx2|obj|fbx|usdz)$/i;

export const ASSET_FILE = new RegExp(`${IMAGE_OR_FONT.source}|${MEDIA.source}`, 'i');
