import { readdirSync } from 'node:fs';
import { get } from 'node:http';
import { afterAll, describe, expect, it } from 'vitest';
import { serveStudio } from '../../node/studio.js';
import { ROOT, scratch } from '../support/command.js';

const { attempt, path, specenv } = scratch();
const { server } = await serveStudio(ROOT, 0);
const { address, port } = server.address();
afterAll(() => server.close());

function ask(path, options = {}) {
  return new Promise((resolve, reject) => {
    const request = { host: address, port, path, agent: false, ...options };
    get(request, (response) => resolve(response.resume())).on('error', reject);
  });
}

describe("the studio's server", () => {
  it('listens on the loopback address, and keeps the page from reaching any other', async () => {
    const { statusCode, headers } = await ask('/?from=bookmark');
    expect([address, statusCode]).toEqual(['127.0.0.1', 200]);
    expect(headers['content-type']).toMatch(/^text\/html/);
    expect(headers['content-security-policy']).toMatch(/^default-src 'self';/);
  });

  it.each([
    '/package.json',
    '/../../package.json',
    '/%2e%2e/cli/main.js',
    '/dist/cli/main.js',
    '/noise.wav',
    '/%',
  ])('does not serve %s', async (path) => {
    expect((await ask(path)).statusCode).toBe(404);
  });

  it('takes no uploads, and answers to no other name', async () => {
    expect((await ask('/', { method: 'POST' })).statusCode).toBe(405);
    expect((await ask('/', { headers: { host: 'localhost.example' } })).statusCode).toBe(403);
    expect((await ask('/', { headers: { host: `localhost:${port}` } })).statusCode).toBe(200);
  });

  it('writes as static files all that it serves', async () => {
    specenv('studio', '--out-dir', 'site/studio');
    const names = readdirSync(path('site/studio'));
    const released =
      'index.html main.js worker.js worklet.js studio.css icon.svg voice.wav strings.wav';
    expect(names).toEqual(expect.arrayContaining(released.split(' ')));
    for (const name of names) expect((await ask(`/${name}`)).statusCode).toBe(200);
    expect(attempt('studio', '--out-dir', 'site', '--port', 80).stderr).toMatch(
      /cannot go with --port/,
    );
  });

  it('says when its port is taken', () => {
    const { status, stderr } = attempt('studio', '--port', port, '--no-open');
    expect(status).toBe(1);
    expect(stderr).toContain(`--port ${port} is in use`);
  });
});
