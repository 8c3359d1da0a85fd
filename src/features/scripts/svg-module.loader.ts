import type { LoaderContext } from 'webpack';
import { requestFor } from '../../kit/loader';
import { literal } from '../../shared/serialize';

/** `import url, { ReactComponent } from './logo.svg'` */
export default function svgModule(this: LoaderContext<{ component: boolean; query: string }>): string {
  const from = (query: string): string => literal(requestFor(this, this.resourcePath, query));
  const component = this.getOptions().component ? `export { default as ReactComponent } from ${from('?react')};` : '';
  return `import url from ${from(this.getOptions().query)};\nexport default url;\n${component}`;
}
