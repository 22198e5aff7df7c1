// A page in Chromium or Firefox that runs what it is sent. Playwright cannot drive a stock Firefox, so
// the page asks its own server, on the loopback address, for each piece of work.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pack, unpack } from '../browser/page/wire.js';
import { launchChromium, onPath, serveFolder } from './browser.js';
import { ROOT } from './command.js';

const FIREFOX_PREFERENCES = {
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'app.update.enabled': false,
  'app.normandy.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'toolkit.telemetry.enabled': false,
  'extensions.update.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'media.autoplay.default': 0,
  'media.autoplay.block-webaudio': false,
};

async function startChromium(url) {
  const browser = await launchChromium();
  await (await browser.newPage()).goto(url, { waitUntil: 'commit' });
  return () => browser.close();
}

function startFirefox(url) {
  const profile = mkdtempSync(join(tmpdir(), 'specenv-firefox-'));
  const lines = Object.entries(FIREFOX_PREFERENCES).map(
    ([name, value]) => `user_pref("${name}", ${value});\n`,
  );
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const words = ['--headless', '--no-remote', '--profile', profile, url];
  const env = { ...process.env, HOME: profile };
  const child = spawn(onPath('firefox-esr', 'firefox'), words, { stdio: 'ignore', env });
  const ended = once(child, 'exit');
  return async () => {
    child.kill();
    await ended;
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  };
}

export const BROWSERS = { Chromium: startChromium, Firefox: startFirefox };

const PAGE = '<!doctype html><script type="module" src="/test/browser/page/listen.js"></script>';

/** The page is served from the project's root. `scripts` are more files, by path. */
export async function openRemotePage(browser, scripts = {}) {
  let ask;
  let asked = new Promise((resolve) => {
    ask = resolve;
  });
  const server = await serveFolder(ROOT, async (request, response, { pathname, searchParams }) => {
    const policy = searchParams.get('policy');
    if (policy) response.setHeader('content-security-policy', policy);
    if (pathname === '/') return response.setHeader('content-type', 'text/html').end(PAGE);
    if (pathname === '/next') return ask({ response, answer: unpack(await text(request)) });

    if (!(pathname in scripts)) return false;
    return response.setHeader('content-type', 'text/javascript').end(scripts[pathname]);
  });
  const stop = await BROWSERS[browser](server.url);
  let count = 0;

  async function exchange(order) {
    const { response } = await asked;
    asked = new Promise((resolve) => {
      ask = resolve;
    });
    response.end(pack(order));
    const { answer } = await asked;
    if (answer.error) throw new Error(answer.error);
    return answer.value;
  }

  return {
    /** Runs the function whose text is `work`, given what tools.js exports and `data`. */
    run(work, data = undefined) {
      const script = `/work-${count++}.js`;
      scripts[script] = `export default ${work}`;
      return exchange({ script, data });
    },
    /** Loads the page afresh, under a content security policy or none. */
    reload: (policy = '') => exchange({ go: `/?policy=${encodeURIComponent(policy)}&${count++}` }),
    async close() {
      await stop();
      server.close();
    },
  };
}
