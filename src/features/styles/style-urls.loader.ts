import type { LoaderDefinitionFunction } from 'webpack';
import { keepLayerOrder } from './layers';
import { keepFragmentsAsFiles } from './urls';

/** The last step before css-loader. `protect` shields a CSS module from `purge`. */
const styleUrls: LoaderDefinitionFunction<{ protect: boolean }> = function (source, map, meta) {
  let css = source.includes('#') && /url\(/i.test(source) ? keepFragmentsAsFiles(source) : source;
  css = keepLayerOrder(this, css);
  if (this.getOptions().protect) css = `/* purgecss start ignore */${css}\n/* purgecss end ignore */`;
  // css-loader reuses PostCSS's tree, which is only right while the text is the same.
  this.callback(null, css, map, css === source ? meta : undefined);
};

export default styleUrls;
