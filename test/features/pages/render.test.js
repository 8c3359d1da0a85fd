const { internal } = require('../../support/internal');
const { render } = internal('src/features/pages/render');

const title = '</title><b>"A" & B';
const TEXT = '&lt;/title&gt;&lt;b&gt;&quot;A&quot; &amp; B';

test.each([
  ['by itself', (given) => given, TEXT],
  ['beside markup', (given) => `<h1>${given}</h1>`, `<h1>${TEXT}</h1>`],
  ['changed', (given) => given.slice(8).toLowerCase(), '&lt;b&gt;&quot;a&quot; &amp; b'],
  ['as JSON', (given) => JSON.stringify(given.slice(8, 14)), '&quot;&lt;b&gt;\\&quot;A\\&quot;&quot;'],
  ['compared', (given) => (given.includes('&') ? '<i>and</i>' : '<i>or</i>'), '<i>and</i>'],
  ['in a URL', encodeURIComponent, encodeURIComponent(title)],
  ['escaped by the template', (given) => given.replace(/[<>"&]/g, '-'), '-/title--b--A- - B'],
])('the title is text %s', (_, code, expected) => {
  expect(render((given) => [['html', code(given)]], title)).toBe(expected);
});

test.each([(given) => `"${given}"`, JSON.stringify])('in a script the title is the same string', (code) => {
  const script = render((given) => [['script', code(given)]], `${title}</script>`);
  expect([script.includes('</script'), JSON.parse(script)]).toEqual([false, `${title}</script>`]);
});
