// The studio's files, and its server. That reads its few files at the start, answers with those and nothing else,
// and listens on the loopback address alone.
import { readdirSync, readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname, join } from 'node:path';
import { SpecenvError } from '../src/errors.js';
import { systemError } from './system-error.js';
import { writeWhole } from './write/output.js';

const HOST = '127.0.0.1';
const OTHER_FILES = ['dist/browser/worklet.js', 'fixtures/voice.wav', 'fixtures/strings.wav'];

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wav': 'audio/wav',
};

/** The policy keeps the page from reaching any other address, so no audio can leave. */
const HEADERS = {
  'content-security-policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
};

function readFiles(root: string): Map<string, Buffer> {
  const page = readdirSync(join(root, 'dist/studio')).map((name) => `dist/studio/${name}`);
  return new Map(
    [...page, ...OTHER_FILES].map((path) => [`/${basename(path)}`, readFileSync(join(root, path))]),
  );
}

/** Writes the studio as static files, which refer only to each other. Gives their number. */
export async function writeStudio(root: string, folder: string): Promise<number> {
  const files = readFiles(root);
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw systemError('write', folder, error);
  });
  for (const [path, bytes] of files) await writeWhole(join(folder, path), bytes);
  return files.size;
}

function whyNot(error: NodeJS.ErrnoException, port: number): SpecenvError {
  const reason = { EADDRINUSE: 'is in use', EACCES: 'needs privileges' }[error.code ?? ''];
  const message = `\`port\` ${port} ${reason ?? `cannot be used (${error.code})`}; give another, or leave it out for a free one`;
  return new SpecenvError('io', message, { cause: error });
}

/** `root` is the package's folder. Port 0 is any that is free. */
export async function serveStudio(
  root: string,
  port: number,
): Promise<{ url: string; server: Server }> {
  const files = readFiles(root);
  const server = createServer(({ method, url = '', headers }, response) => {
    const path = url.split('?')[0].replace(/^\/$/, '/index.html');
    const file = files.get(path);
    const refuse = (status: number, reason: string): void => {
      response.writeHead(status, { ...HEADERS, 'content-type': 'text/plain' }).end(`${reason}\n`);
    };
    // Another site can point a name of its own at this address.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '')) refuse(403, 'Forbidden');
    else if (method !== 'GET' && method !== 'HEAD') refuse(405, 'Method not allowed');
    else if (!file) refuse(404, 'Not found');
    else response.writeHead(200, { ...HEADERS, 'content-type': TYPES[extname(path)] }).end(file);
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => reject(whyNot(error, port))).listen(port, HOST, resolve);
  });
  return { url: `http://${HOST}:${(server.address() as AddressInfo).port}/`, server };
}
