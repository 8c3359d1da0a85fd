// Runs in the browser. Its source is written into the extractor's runtime, so it may refer to nothing outside itself.

/** mini-css-extract-plugin's own mark on a link that its reload of all stylesheets passes over. */
type Link = HTMLLinkElement & { visited?: boolean };

/** Prepares the link of a changed stylesheet to take the place of the older ones, once it has loaded. */
export function prepareLink(link: Link, href: string): void {
  // Its first URL is how a link is found again; the query gets past the browser's copy of the old stylesheet.
  link.setAttribute('data-href', href);
  link.href = href + (href.indexOf('?') < 0 ? '?' : '&') + Date.now();
  // A copy that the extractor made of a link during a swap would stay for good.
  link.visited = true;
  document.querySelectorAll<Link>('link[data-href]').forEach(function (older) {
    if (older.getAttribute('data-href') !== href) return;
    older.visited = true;
    link.addEventListener('load', function () {
      older.remove();
    });
  });
  // The extractor turns a link into a preload and back. It is then fetched anew, and meanwhile the page is unstyled.
  ['rel', 'as'].forEach(function (name) {
    Object.defineProperty(link, name, {
      get: function () {
        return link.getAttribute(name);
      },
      set: function () {},
    });
  });
}
