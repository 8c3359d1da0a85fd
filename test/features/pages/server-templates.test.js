const { BLUE, browserTest, build, png, project } = require('../../support');

const script = { 'src/index.js': "import './a.css';", 'src/a.css': 'p { color: blue }', 'src/logo.png': png(3) };

const TEMPLATES = {
  'index.php': [
    '<?php declare(strict_types=1); $a = "?> </head>"; ?>\n',
    `<meta charset="<?php bloginfo('charset'); ?>">\n<?php wp_head(); ?>`,
    '<?php\n  $name = $user->name; // shown below\n  echo   $name;\n?>\n<?= $a ?>\n<?= $b ?>\n<!-- <?php run(); ?> -->',
  ],
  'base.html.twig': [
    '{# a   note #}\n',
    '{% block head %}{{ parent() }}{% endblock %}',
    `<img src="{{ asset("x/") }}logo.png">{{ 'a   b'|upper }}{% if a < b %}x{% endif %}`,
  ],
  'django.html': [
    '{% load i18n static %}\n',
    `<link rel="icon" href="{% static 'logo.png' %}">`,
    '{% blocktrans %}Two   <b>cups</b>\n  of <i>a   tea</i> {% endblocktrans %}',
  ],
  'page.j2': ['{%- set  a = 1 -%}\n', '{{ meta  |  safe }}', '{% for x in y %}\n  {{ x }}\n{% endfor %}'],
  'app.html.erb': [
    '<%# a   note %>\n',
    '<%= csrf_meta_tags %>',
    '<% if  @user %>\n  <%= link_to "a",   root_path %><%= title %>\n<% end -%>',
  ],
  'main.hbs': ['{{!-- a   }} note --}}\n', '{{> head }}', '{{#each  items}}\n  {{{ raw }}}\n{{/each}}'],
};

test.each([true, false])(
  "a server's tags come out byte for byte, and ours land in the head, with minify: %s",
  async (minify) => {
    const text = ([top, head, body]) =>
      `${top}<!doctype html>\n<html>\n<head>\n${head}\n<title>a</title>\n</head>\n<body>\n<!-- gone --><p>x   y</p>${body}\n</body>\n</html>`;
    const names = Object.keys(TEMPLATES);
    const site = await build(
      { ...script, ...Object.fromEntries(names.map((name, index) => [`src/${index}.html`, text(TEMPLATES[name])])) },
      {
        minify,
        integrity: true,
        html: { pages: Object.fromEntries(names.map((name, index) => [name, { template: `src/${index}.html` }])) },
      },
    );
    for (const [name, [top, ...parts]] of Object.entries(TEMPLATES)) {
      const page = site.text(`dist/${name}`);
      expect(page.startsWith(`${top}<!doctype html>`)).toBe(true);
      for (const part of parts) expect(page).toContain(part);
      expect(page).toMatch(/<\/title>\s*(?:<(?:script|link) integrity="[^>]*>(?:<\/script>)?){3}<\/head>/);
      expect(page.includes('<!-- gone --><p>x   y')).toBe(!minify);
    }
  },
);

test('a glob keeps the extension of a server, and a page for ERB may still use our variables', async () => {
  const site = await build(
    { ...script, 'views/a.php': '<head>', 'views/b.html.erb': '<head><%= yield %>', 'views/c.ejs': '<%= title %>' },
    { html: { pages: 'views/*' } },
  );
  expect(site.list(/^\w\./)).toEqual(['a.php', 'b.html.erb', 'c.html']);
  site.configure({ html: { title: 'T', pages: { 'd.erb': { template: 'views/c.ejs' } } } });
  await site.build();
  expect(site.text('dist/d.erb')).toMatch(/T$/);
});

test('a template that only extends a layout gets a warning', async () => {
  const site = await build({ ...script, 'src/index.html': '{% extends "base.html" %}{% block body %}x{% endblock %}' });
  expect(site.output).toContain('index.html has no <head>');
});

browserTest("the nonce of an entry's tag reaches its chunks and styles, lazy ones too", async () => {
  const site = await build(
    {
      'src/index.html': `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'nonce-abc'"><p>x</p><script type="module" nonce="<%= data.nonce %>" src="./index.js"></script>`,
      'src/a.css': 'p { color: blue }',
      'src/b.css': 'p { order: 2 }',
      'src/lazy.js': "import './b.css';",
      'src/index.js': "import './a.css'; window.result = import('./lazy').then(() => 1);",
    },
    { html: { data: { nonce: 'abc' } } },
  );
  const page = await site.open();
  await page.result();
  expect([await page.css('p', 'color'), await page.css('p', 'order')]).toEqual([BLUE, '2']);
});

test.each([
  [
    "<script type=module>import { a } from './greet.js';</script>",
    /ERROR in src\/index\.html:2: this inline script imports "\.\/greet\.js"/,
  ],
  [
    '<script type=module src="./widget.js"></script>',
    /ERROR in src\/index\.html:2: \.\/widget\.js imports "\.\/greet\.js"/,
  ],
  ['<script type=module src="/src/greet.js"></script>', /ERROR .*cannot run \/src\/greet\.js/],
  ["<script type=module>import('lit');</script>", /WARNING .*imports "lit"/],
  [
    `<script type="importmap">{}</script><script type=module>import 'lit'; import 'https://cdn.test/a.js'; import './copied.js';</script>`,
    /successfully/,
  ],
])('%s', async (html, expected) => {
  const site = project({
    'src/index.js': '',
    'src/greet.js': '',
    'src/widget.js': "import './greet.js';",
    'public/copied.js': '',
    'src/index.html': `\n${html}`,
  });
  expect((await site.run([], {})).output).toMatch(expected);
});

browserTest('data cannot end a script, and a local called title is not the title', async () => {
  const site = await build(
    {
      'src/index.js': '',
      'src/index.html':
        "<script>window.result = <%= JSON.stringify(data) %>;</script><ul><%= data.posts.map(({ title }) => '<li>' + title).join('') %></ul>",
    },
    { html: { title: 'A & B', data: { tip: '</script><!--', posts: [{ title: '<b>A</b>' }] } } },
  );
  const page = await site.open();
  expect([(await page.result()).tip, await page.innerHTML('ul')]).toEqual(['</script><!--', '<li><b>A</b></li>']);
});

browserTest('paths may hold a # and brackets', async () => {
  const site = await build(
    {
      'C#/pages/[id]/index.js': "window.result = 'id';",
      'C#/pages/[id]/index.html': '<img src="../a.png">',
      'C#/pages/a.png': png(41),
      'C#/pages/[name]/index.js': '',
    },
    { root: 'C#', entry: 'pages/*/index.js' },
  );
  expect(site.list(/html$/, 'C#/dist')).toEqual(['[id].html', '[name].html']);
  const page = await site.open('%5Bid%5D.html', { out: 'C#/dist' });
  expect([await page.result(), await page.imageWidth(await page.getAttribute('img', 'src'))]).toEqual(['id', 41]);
});

test('a template beside public/index.html names both', async () => {
  expect(await project({ 'src/index.js': '', 'src/index.html': 'a', 'public/index.html': 'b' }).fail()).toMatch(
    /public\/index\.html .* made from src\/index\.html/,
  );
});

browserTest.each(['app.webmanifest', 'manifest.json'])(
  'a linked %s brings its icons, and still starts at the root',
  async (name) => {
    const manifest = {
      start_url: './?from=home',
      icons: [{ src: 'art/a.png' }, { src: '/b.png' }],
      shortcuts: [{ url: 'new', icons: [{ src: './art/a.png' }] }],
    };
    const site = await build({
      'src/index.js': '',
      'src/index.html': `<link rel="manifest" href="${name}">`,
      [`src/${name}`]: manifest,
      'src/art/a.png': png(3),
    });
    const page = await site.open('', { base: '/shop/' });
    const url = await page.locator('link').evaluate((link) => link.href);
    const { start_url: start, icons, shortcuts } = await (await fetch(url)).json();
    const from = (relative) => new URL(relative, url).href.replace(/^.*?\/\/[^/]*/, '');
    expect([from(start), from(shortcuts[0].url), icons[1].src, await page.imageWidth(from(icons[0].src))]).toEqual([
      '/shop/?from=home',
      '/shop/new',
      '/b.png',
      3,
    ]);
  },
);
