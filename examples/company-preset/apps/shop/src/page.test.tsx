import { renderToStaticMarkup } from 'react-dom/server';
import Page from './page.mdx';

jest.mock('./price', () => ({ Price: () => 'nothing' }));

test("the page shows a component, and the shop's own notice", () => {
  const html = renderToStaticMarkup(<Page />);
  expect(html).toContain('Green tea costs nothing.');
  expect(html).toContain('(c) 2026 Tea Ltd and the shop');
});
