// Serves the built workbench, and nothing else.
import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { type AddressInfo, isIP } from 'node:net';
import { hostname } from 'node:os';
import { extname, join, relative, sep } from 'node:path';
import { InputError, RunError } from '../errors.ts';
import { packageFile } from '../node/package.ts';
import { HEADERS } from '../web/headers.ts';
import { print, printJson } from './terminal.ts';

const FIRST_PORT = 8080;
const PORTS_TO_TRY = 20;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

export async function serveCommand(flags: {
  port?: number;
  host: string;
  open?: boolean;
  json?: boolean;
}): Promise<void> {
  const site = readSite(packageFile('dist/web'));
  const server = createServer((request, response) => answer(request, response, site, flags.host));
  const { address, port } = await listen(server, flags.host, flags.port);
  const host = /^(0\.0\.0\.0|::)$/.test(address)
    ? 'localhost'
    : isIP(address) === 6
      ? `[${address}]`
      : address;
  const url = `http://${host}:${port}/`;
  if (flags.json) printJson({ url });
  else print(`The workbench is at ${url}\nPress Ctrl+C to stop.`);
  if (flags.open) openBrowser(url);
}

/** Where there is none, the address has been printed all the same. */
function openBrowser(url: string): void {
  const usual = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  spawn(process.env.BROWSER || usual, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

/** Every file is read once, so no request ever names a path on the disk. */
function readSite(folder: string): Map<string, Buffer> {
  if (!existsSync(join(folder, 'index.html')))
    throw new RunError('The workbench has not been built. Start it with "npm run web".');
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return new Map(
    files.map((file) => [`/${relative(folder, file).replaceAll(sep, '/')}`, readFileSync(file)]),
  );
}

function answer(
  request: IncomingMessage,
  response: ServerResponse,
  site: Map<string, Buffer>,
  host: string,
): void {
  const send = (status: number, body: string | Buffer, type = 'text/plain; charset=utf-8'): void => {
    const length = Buffer.byteLength(body);
    const own = {
      'Content-Type': type,
      'Content-Length': length,
      'Cache-Control': 'no-cache',
      Allow: 'GET, HEAD',
    };
    response.writeHead(status, { ...HEADERS, ...own }).end(body);
  };
  const asked = (request.url ?? '').split('?')[0];
  const path = asked === '/' ? '/index.html' : asked;
  const file = site.get(path);
  if (!isOwnName(request.headers.host ?? '', host)) send(403, 'This server does not go by that name.\n');
  else if (request.method !== 'GET' && request.method !== 'HEAD')
    send(405, 'Only GET and HEAD are served.\n');
  else if (file) send(200, file, TYPES[extname(path)]);
  else send(404, 'There is no such file.\n');
}

/** Another site can point its own name at this machine, but cannot have an address for a name. */
function isOwnName(header: string, host: string): boolean {
  const name = header
    .toLowerCase()
    .replace(/:\d+$/, '')
    .replace(/^\[(.*)\]$/, '$1');
  return isIP(name) > 0 || ['localhost', host, hostname()].some((own) => own.toLowerCase() === name);
}

async function listen(server: Server, host: string, chosen: number | undefined): Promise<AddressInfo> {
  for (let port = chosen ?? FIRST_PORT; ; port++) {
    const error = await new Promise<NodeJS.ErrnoException | undefined>((resolve) =>
      server.once('error', resolve).listen(port, host, () => resolve(undefined)),
    );
    server.removeAllListeners('error').removeAllListeners('listening');
    if (!error) return server.address() as AddressInfo;
    if (error.code === 'EADDRINUSE' && chosen === undefined && port < FIRST_PORT + PORTS_TO_TRY) continue;
    if (error.code === 'EADDRINUSE' || error.code === 'EACCES') {
      const why = error.code === 'EACCES' ? 'is reserved' : 'is in use';
      throw new InputError(`Port ${port} ${why}. Choose another with --port.`);
    }
    throw new InputError(`--host: "${host}" is not an address of this machine (${error.code}).`);
  }
}
