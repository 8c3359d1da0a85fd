import type { LoaderDefinitionFunction } from 'webpack';
import { OPEN_END, syntaxErrorIn } from './broken';
import { prepareImports } from './imports';
import { prepareUrls } from './urls';

/** The last step before css-loader. `protect` shields a CSS module from `purge`. */
const styleUrls: LoaderDefinitionFunction<{ protect: boolean; builtIn?: boolean }> = function (source, map, meta) {
  const done = this.async();
  const { protect, builtIn } = this.getOptions();
  const broken = builtIn && OPEN_END.test(source) && syntaxErrorIn(this.rootContext, this.resourcePath, source);
  if (broken) return done(broken);
  prepareImports(this, prepareUrls(source, builtIn), builtIn).then((prepared) => {
    const css = protect ? `/* purgecss start ignore */${prepared}\n/* purgecss end ignore */` : prepared;
    // css-loader reuses PostCSS's tree, which is only right while the text is the same.
    done(null, css, map, css === source ? meta : undefined);
  }, done);
};

export default styleUrls;
