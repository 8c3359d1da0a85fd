const { internal } = require('../../support/internal');
const { mapUrls } = internal('src/features/styles/urls');

test.each([
  ['a{background:url(a.png)}', 'a{background:url("x/a.png")}'],
  ["a{background:URL( 'a b.png' ),url(b\\(1\\).png)}", 'a{background:URL( "x/a b.png" ),url("x/b(1).png")}'],
  [
    'a{background:-webkit-image-set("a.png" 1x,url(b.png) type("image/png"))}',
    'a{background:-webkit-image-set("x/a.png" 1x,url("x/b.png") type("image/png"))}',
  ],
  [
    'a{/* webpackIgnore: true */top:url(a.png);left:url(b.png)}',
    'a{/* webpackIgnore: true */top:url(a.png);left:url("x/b.png")}',
  ],
])('%s', (css, expected) => expect(mapUrls(css, (url) => `x/${url}`)).toBe(expected));

test.each([
  'a{content:"url(a.png)"} /* url(b.png) */',
  '@import url(a.css);@namespace svg url(b);',
  'a{mask:url(#id),url(/a.png),url(data:a),url()}',
])('%s names no asset', (css) => expect(mapUrls(css, () => 'changed')).toBe(css));
