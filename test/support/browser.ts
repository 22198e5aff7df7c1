// Real Chromium, found on the PATH, and a server of plain files on the loopback address.
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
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
  '--autoplay-policy=no-user-gesture-required',
  '--use-fake-device-for-media-stream',
  '--use-fake-ui-for-media-stream',
];

export function onPath(...names) {
  const found = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error(`these tests need ${names[0]} on the PATH`);
  return found;
}

export function launchChromium(flags = []) {
  const executablePath = onPath('chromium', 'chromium-browser');
  return chromium.launch({ executablePath, args: [...FLAGS, ...flags] });
}

const TYPES = {
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wav': 'audio/wav',
};

/**
 * Serves a folder. Where it has no index.html, the front page is empty. `intercept` sees each
 * request first, and returns false to pass it on.
 */
export async function serveFolder(folder, intercept = () => false) {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    if ((await intercept(request, response, url)) !== false) return;
    const path = join(folder, url.pathname.replace(/\/$/, '/index.html'));
    response.writeHead(existsSync(path) || url.pathname === '/' ? 200 : 404, {
      'content-type': TYPES[extname(path)] ?? 'text/html',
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
