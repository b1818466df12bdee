import { afterAll, beforeAll } from 'vitest';
import { libraryInBrowser } from '../simd/page.ts';
import { variantOf } from './support.ts';

/** Gives a function that checks gpu against the reference in Chromium, on the bump and a Delaunay mesh. */
export function browserCrossCheck() {
  let library = null;
  let page = null;
  beforeAll(async () => {
    library = await libraryInBrowser();
    page = await library.open(false);
    // As text, because Vitest rewrites import() in functions.
    await page.evaluate("import('/index.js').then((exports) => { self.trislope = exports; })");
  });
  afterAll(() => library?.close());
  return (scheme, n, steps) =>
    page.evaluate(
      ([spec, options]) => self.trislope.verify(spec, options),
      [variantOf('bump', { scheme, mesh: { generate: 'delaunay', n } }), { backend: 'gpu', steps }],
    );
}
