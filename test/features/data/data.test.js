const fc = require('fast-check');
const yaml = require('js-yaml');
const JSON5 = require('json5');
const toml = require('smol-toml');
const { build } = require('../../support');
const { loadData } = require('../../support/load-data');

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const windows1252 = (text) => Buffer.from(text.replace('€', '\x80'), 'latin1');

describe.each([
  ['a.csv', 'name,price\nCafé,1 €\n', [{ name: 'Café', price: '1 €' }]],
  ['a.tsv', 'name\tprice\nCafé\t1 €\n', [{ name: 'Café', price: '1 €' }]],
  ['a.xml', '<a name="Café">\n<b>1 €</b>\n</a>\n', { a: { '@name': 'Café', b: '1 €' } }],
  ['a.yaml', 'name: Café\nprice: |\n  1 €\n', { name: 'Café', price: '1 €\n' }],
  ['a.toml', 'name = "Café"\nprice = """\n1 €\n"""\n', { name: 'Café', price: '1 €\n' }],
  ['a.json5', "{ // menu\n name: 'Café', price: '1 €' }\n", { name: 'Café', price: '1 €' }],
])('%s', (name, text, value) => {
  test.each([
    ['UTF-8', text],
    ['a BOM', `\uFEFF${text}`],
    ['UTF-16', utf16(text)],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
  ])('reads the same with %s', (_, content) => expect(loadData(name.toUpperCase(), content)).toEqual(value));

  test.each([
    ['Windows-1252', windows1252(text), /:\d: this file is not valid UTF-8\. Save it as UTF-8/],
    ['UTF-16 without a mark', Buffer.from('a = 1', 'utf16le'), /:1: .*UTF-16 without a byte order mark/],
  ])('is refused in %s', (_, content, message) => expect(() => loadData(name, content)).toThrow(message));
});

describe('CSV', () => {
  const rows = [
    { name: 'tea', price: '1,5' },
    { name: 'cake', price: '2' },
  ];
  test.each([
    'name,price\n\ntea,"1,5"\n,\n  \ncake,2',
    'sep=;\nname;price\ntea;1,5\ncake;2',
    'name;price\ntea;1,5\ncake;2',
    'name\tprice\ntea\t1,5\ncake\t2',
    'Prices\nname,price\ntea,"1,5"\ncake,2',
    'Prices, in euros\n\nname;price\ntea;1,5\ncake;2',
    'Prices;;\nof May;;\n;;\nname;price;\ntea;1,5;\ncake;2;',
    '"name", price \n"tea","1,5"\ncake,2,,',
  ])('%j is the same table', (text) => expect(loadData('a.csv', text)).toEqual(rows));

  test.each([
    ['a.csv', 'a,a\n1,2', /a\.csv:1: two columns are called "a".*duplicates=rename/],
    ['a.csv', 'a,b\n"x\ny",2\n\n1,2,3', /a\.csv:5: this row has 3 cells, but the header has 2/],
    ['a.csv', 'name\nSmith, Ann\nJones, Bo', /a\.csv:2: this row has 2 cells/],
    ['a.csv', 'a,b\n1,2\n"open,3\n4,5', /a\.csv:3: a quote in this row is never closed/],
    ['a.csv', 'a,b;c\n1,2;3', /could be the separator.*separator=/],
    ['a.csv?seperator=;', '', /Did you mean "separator"/],
    [
      'a.csv',
      Buffer.concat([Buffer.from('a\né\n'), windows1252('é')]),
      /a\.csv:3: this file is not valid UTF-8.*\?encoding=/,
    ],
  ])('%s refuses %j', (name, text, message) => expect(() => loadData(name, text)).toThrow(message));

  test.each([
    ['a.csv?duplicates=rename', 'a,a,a_2\n1,2,3', [{ a: '1', a_3: '2', a_2: '3' }]],
    [
      'a.csv',
      'n;p;d\na;1,5;x\nb;2,5;y',
      [
        { n: 'a', p: '1,5', d: 'x' },
        { n: 'b', p: '2,5', d: 'y' },
      ],
    ],
    [
      'a.csv',
      'Prices\nn;p;d\na;1,5;x\nb;2,5;y',
      [
        { n: 'a', p: '1,5', d: 'x' },
        { n: 'b', p: '2,5', d: 'y' },
      ],
    ],
    ['a.csv?header=false', 'a\n1,2', [['a'], ['1', '2']]],
    ['a.csv?separator=;&skip=1&csv', 'x;y\na,b;c\n1,2;3', [{ 'a,b': '1,2', c: '3' }]],
    [
      'a.csv',
      ',a\n0,1\n1',
      [
        { '': '0', a: '1' },
        { '': '1', a: '' },
      ],
    ],
    ['a.tsv', 'size\tnote\n5" nail\t"open', [{ size: '5" nail', note: '"open' }]],
    [
      'a.csv?typed',
      'n,zip,id,ok,e\n1.50,007,12345678901234567890,true,1e5\n,8,1,FALSE,2',
      [
        { n: 1.5, zip: '007', id: '12345678901234567890', ok: true, e: '1e5' },
        { n: null, zip: '8', id: '1', ok: false, e: '2' },
      ],
    ],
    ['a.csv?typed', 'a;b\n1,5;1.234', [{ a: 1.5, b: '1.234' }]],
    ['a.csv?typed', 'a,b\n"1,500",1.234', [{ a: '1,500', b: 1.234 }]],
  ])('%s reads %j', (name, text, value) => expect(loadData(name, text)).toEqual(value));

  test('a query outranks data.csv', () =>
    expect(loadData('a.csv?typed=false&header=false', '1|2', { csv: { typed: true, separator: '|' } })).toEqual([
      ['1', '2'],
    ]));
});

test.each([
  [
    'a.yaml',
    'base: &b {x: no}\nmore: {<<: *b, day: 2020-01-02}',
    { base: { x: 'no' }, more: { x: 'no', day: '2020-01-02' } },
  ],
  ['a.yaml', 'a: 1\n---\nb: 2', [{ a: 1 }, { b: 2 }]],
  ['a.yaml', '[-0.0, -.inf, 12345678901234567890]', [-0, -Infinity, 12345678901234567890n]],
  ['a.yaml', '# nothing', null],
  [
    'a.toml',
    'big = 9223372036854775807\nday = 2020-02-29\nat = 2020-01-02 03:04:05.123456\nutc = 2020-01-02T03:04:05+01:00',
    {
      big: 9223372036854775807n,
      day: '2020-02-29',
      at: '2020-01-02T03:04:05.123456',
      utc: new Date('2020-01-02T02:04:05Z'),
    },
  ],
  [
    'a.json5',
    "[NaN, -0, -12345678901234567890, '12345678901234567890']",
    [NaN, -0, -12345678901234567890n, '12345678901234567890'],
  ],
  ['a.xml', '<p>a <b>007</b> c<i/></p>', { p: { b: '007', i: '', '#text': 'a  c' } }],
  ['a.xml?arrays=b', '<a><b>1</b></a>', { a: { b: ['1'] } }],
  ['a.xml', Buffer.from('<?xml version="1.0" encoding="ISO-8859-2"?><a>\xb3</a>', 'latin1'), { a: 'ł' }],
])('%s reads %j', (name, text, value) => expect(loadData(name, text)).toEqual(value));

test.each([
  ['a.csv', '__proto__\nx', (value) => value[0]],
  ['a.yaml', '__proto__: x\nn: .nan', (value) => value],
  ['a.toml', '[a]\n__proto__ = "x"', (value) => value.a],
  ['a.json5', '{ a: { __proto__: "x", n: NaN } }', (value) => value.a],
  ['a.xml', '<a><__proto__>x</__proto__></a>', (value) => value.a],
])('__proto__ is an ordinary key in %s', (name, text, pick) =>
  expect(Object.getOwnPropertyDescriptor(pick(loadData(name, text)), '__proto__').value).toBe('x'),
);

const laughs = [
  'a0: &a0 [x]',
  ...Array.from({ length: 30 }, (_, level) => `a${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`),
].join('\n');
test.each([
  ['an alias bomb', 'a.yaml', laughs, /aliases expand past/],
  ['an alias cycle', 'a.yaml', 'a: &a [*a]', /has no end|alias/],
  ['deep YAML', 'a.yaml', '['.repeat(5000) + ']'.repeat(5000), /200 levels/],
  ['deep JSON5', 'a.json5', '['.repeat(100_000) + ']'.repeat(100_000), /200 levels/],
  ['deep TOML', 'a.toml', `a = ${'['.repeat(5000)}${']'.repeat(5000)}`, /200 levels/],
  ['deep XML', 'a.xml', '<a>'.repeat(50_000) + '</a>'.repeat(50_000), /200 levels/],
  [
    'an external entity',
    'a.xml',
    '<!DOCTYPE a [<!ENTITY x SYSTEM "other.xml">]>\n<a>&x;</a>',
    /a\.xml:2.*never expanded/,
  ],
  ['30 February', 'a.toml', '\nday = 2021-02-30T00:00:00Z', /a\.toml:2: .* not a date/],
  ['a huge file', 'a.csv', Buffer.alloc(65 * 1024 * 1024), /limit is 64 MB/],
])('%s is refused', (_, name, text, message) => expect(() => loadData(name, text)).toThrow(message));

describe('round trips', () => {
  const holds = (arbitrary, check) => fc.assert(fc.property(arbitrary, check), { seed: 20_260_101, numRuns: 150 });
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom('</script>', '${x}', '\u2028', '"', 'a\nb', 'no', '007'),
  );
  const tree = (leaf) =>
    fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(tie('value'), { maxLength: 4 }),
        fc.dictionary(text, tie('value'), { maxKeys: 4, noNullPrototype: true }),
      ),
    })).value;
  const scalar = fc.oneof(text, fc.boolean(), fc.integer(), fc.constantFrom(NaN, Infinity, 0.1, 1e-9));

  test('YAML', () => holds(tree(scalar), (value) => expect(loadData('a.yaml', yaml.dump(value))).toEqual(value)));
  test('JSON5', () =>
    holds(tree(scalar), (value) => expect(loadData('a.json5', JSON5.stringify(value))).toEqual(value)));
  test('TOML', () =>
    holds(tree(scalar), (value) => expect(loadData('a.toml', toml.stringify({ value }))).toEqual({ value })));
  test('XML', () =>
    holds(fc.array(text, { minLength: 2 }), (items) => {
      const encode = (item) => [...item].map((char) => `&#${char.codePointAt(0)};`).join('');
      expect(loadData('a.xml', `<a>${items.map((item) => `<b>${encode(item)}</b>`).join('\n')}</a>`)).toEqual({
        a: { b: items },
      });
    }));
  test('CSV, with its separator detected', () =>
    holds(fc.tuple(fc.constantFrom(',', ';', '\t'), fc.array(fc.tuple(text, text))), ([separator, cells]) => {
      const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
      const lines = [['id', 'a', 'b'], ...cells.map((pair, id) => [id, ...pair.map(quote)])].map((line) =>
        line.join(separator),
      );
      expect(loadData('a.csv', lines.join('\r\n'))).toEqual(cells.map(([a, b], id) => ({ id: String(id), a, b })));
    }));
});

test('in a build, keys are named exports, unused ones are shaken out, and large values are JSON', async () => {
  const list = (word) => JSON.stringify(Array.from({ length: 2000 }, (_, index) => `${word}${index}`));
  const site = await build({
    'src/a.yaml': `class: 1\nkept: ${list('kept')}\nunused: ${list('unused')}\nlarge: 12345678901234567890`,
    'src/index.js': "import { class as a, kept } from './a.yaml'; globalThis.result = [a, kept];",
  });
  expect((await site.evaluate()).flat()).toHaveLength(2001);
  expect(site.js).toContain('JSON.parse(');
  expect(site.js).not.toMatch(/unused|1234567890/);
});

test.each([
  [
    'a.csv?typed',
    'id, name\n1, "Smith, Anna"\n2, Tom\n',
    [
      { id: 1, name: 'Smith, Anna' },
      { id: 2, name: 'Tom' },
    ],
  ],
  [
    'a.csv?typed',
    'Price list\nid; price\n1; 1,50\n2;\n',
    [
      { id: 1, price: 1.5 },
      { id: 2, price: null },
    ],
  ],
  ['a.csv', 'id,note\n1, kept\n', [{ id: '1', note: ' kept' }]],
  ['a.yaml', 'a: "b:\u00a0c"\nd: |\n  e:\u00a0f\ng: 1\u00a0km', { a: 'b:\u00a0c', d: 'e:\u00a0f\n', g: '1\u00a0km' }],
])('spaces in %s: %j', (name, text, value) => expect(loadData(name, text)).toEqual(value));

test.each([
  ['a.yaml', 'a: 1\nb:\u00a02\nc: 3'],
  ['a.yaml', 'a:\n\u00a0\u00a0b: 2'],
  ['a.yaml', '\nb:\u00a02'],
  ['a.yaml', 'a:\n  -\u00a0b'],
  ['a.toml', 'a = 1\nb\u00a0= 2'],
])('a no-break space in %s is named: %j', (name, text) => {
  expect(() => loadData(name, text)).toThrow(/:2:\d+: this line has a no-break space \(U\+00A0\)/);
});

test('a long table gives the same rows as a short one, and its error the same place', async () => {
  const rows = Array.from({ length: 60_000 }, (_, id) => `${id},"it's a ""\\"" </script>",2024-01-02,x`);
  const text = ['id,note,day,__proto__', ...rows].join('\n');
  const site = await build({
    'src/long.csv': text,
    'src/short.csv': text.split('\n', 3).join('\n'),
    'src/index.js': `import long from './long.csv?typed'; import short from './short.csv?typed';
      globalThis.result = [long.length, ...[long, short].map((table) => Object.entries(table[1]))];`,
  });
  const [count, long, short] = await site.evaluate();
  expect([count, long, short.length]).toEqual([60_000, short, 4]);
  site.write({ 'src/long.csv': `${text}\n1,2,3,4,5` });
  expect(await site.fail()).toMatch(/src\/long\.csv:60002: this row has 5 cells/);
});
