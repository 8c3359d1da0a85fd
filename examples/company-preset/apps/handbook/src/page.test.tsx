import { renderToStaticMarkup } from 'react-dom/server';
import Page from './page.mdx';

test('the page has the notice of the company', () => {
  expect(renderToStaticMarkup(<Page />)).toContain('<footer>(c) 2026 Tea Ltd</footer>');
});
