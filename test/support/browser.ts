// Real Chromium, found on the PATH, and a server of plain files on the loopback address.
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const FLAGS = [
  '--no-sandbox',
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--use-fake-device-for-media-stream',
  '--use-fake-ui-for-media-stream',
];

export function launchChromium() {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error('these tests need chromium on the PATH');
  return chromium.launch({ executablePath, args: FLAGS });
}

/** Serves a folder. Where it has no index.html, the front page is empty. */
export async function serveFolder(folder, headers = {}) {
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const path = join(folder, pathname === '/' ? 'index.html' : pathname);
    const type = path.endsWith('.js') ? 'text/javascript' : 'text/html';
    response.writeHead(existsSync(path) || pathname === '/' ? 200 : 404, {
      'content-type': type,
      ...headers,
    });
    response.end(existsSync(path) ? readFileSync(path) : '<!doctype html>');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}

/** The address that a starting `specenv studio` prints. */
export function studioAddress(child) {
  return new Promise((resolve, reject) => {
    let printed = '';
    child.stdout.on('data', (text) => {
      printed += text;
      const [url] = printed.match(/http:\S+\//) ?? [];
      if (url) resolve(url);
    });
    child.on('exit', (code) => reject(new Error(`the studio ended with ${code}`)));
  });
}
