import brewing from './brewing.json5';
import hours from './hours.toml';
import prices from './prices.csv?typed';
import shops from './shops.xml';
import { country, title } from './site.yaml';
import stock from './stock.tsv';

const element = (tag: string, textContent: string) => Object.assign(document.createElement(tag), { textContent });

for (const [format, value] of Object.entries({
  csv: prices,
  tsv: stock,
  xml: shops,
  yaml: { title, country },
  toml: hours,
  json5: brewing,
})) {
  document.body.append(element('h2', format), element('pre', JSON.stringify(value, null, 2)));
}
