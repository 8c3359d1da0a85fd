import { channel } from '../../kit/loader';

/** What the template loader needs. Not as a query: html-webpack-plugin loses a template whose request has one. */
export const templateSettings = channel<{
  /** The variables that a template may name, beside those with these prefixes. */
  names: string[];
  prefixes: string[];
  keepsUrls: boolean;
  /** The names of the constants, which `%NAME%` may ask for too. */
  constants: string[];
  /** The requests of the entries that are added to pages. */
  entries: string[];
  publicDir: string | undefined;
  /** The templates of pages that a server reads as ERB. */
  erb: string[];
}>('template');
