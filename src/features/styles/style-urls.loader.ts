import type { LoaderDefinitionFunction } from 'webpack';
import { prepareImports } from './imports';
import { findInRoots, prepareUrls } from './urls';

/** The last step before css-loader. `protect` shields a CSS module from `purge`. */
const styleUrls: LoaderDefinitionFunction<{ protect: boolean; keepsUrls: boolean; roots: string[] }> = function (
  source,
  map,
  meta,
) {
  const done = this.async();
  const { protect, keepsUrls, roots } = this.getOptions();
  prepareImports(this, keepsUrls ? source : prepareUrls(findInRoots(this, source, roots))).then((prepared) => {
    const css = protect ? `/* purgecss start ignore */${prepared}\n/* purgecss end ignore */` : prepared;
    // css-loader reuses PostCSS's tree, which is only right while the text is the same.
    done(null, css, map, css === source ? meta : undefined);
  }, done);
};

export default styleUrls;
