/** Put before a URL to have a bundler leave it alone. Lowering takes it out again. */
export const KEEP_URL = '/*webpackIgnore:true*/';
