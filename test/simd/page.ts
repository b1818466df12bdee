import { createServer } from 'node:http';
import { build } from 'vite';
import { packageFile } from '../../src/node/package.ts';
import { launchBrowser } from '../support/browser.ts';
import { build as buildParts } from '../support/cli.ts';

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

/**
 * Starts a browser, and serves it the built library as a user's bundler would make it, minified, at `/index.js`.
 * `open(isolated)` gives an empty page, which is cross-origin isolated or not.
 */
export async function libraryInBrowser() {
  buildParts('browser');
  const lib = { entry: packageFile('dist/browser/index.js'), formats: ['es'], fileName: 'index' };
  const [{ output }] = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'silent',
    build: { lib, write: false },
  });
  const server = createServer(({ url }, response) => {
    const chunk = output.find(({ fileName }) => url === `/${fileName}`);
    const type = chunk ? 'text/javascript' : 'text/html';
    response.writeHead(200, { 'Content-Type': type, ...(url !== '/plain' && ISOLATION) }).end(chunk?.code);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const browser = await launchBrowser();
  return {
    async open(isolated) {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/${isolated ? 'isolated' : 'plain'}`);
      return page;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
