// Takes docs/studio.png: the studio with its own generated sounds, in 256 colours to keep it small.
// Run `npm run build` first; chromium and ffmpeg must be on the PATH. The page prefers the font Inter.
import { execFileSync, spawn } from 'node:child_process';
import { chromium } from 'playwright-core';

const PALETTE = 'split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none';

const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
const studio = spawn(process.execPath, ['dist/cli/main.js', 'studio', '--no-open']);
const url = await new Promise((resolve) => studio.stdout.once('data', resolve));
const args = ['--disable-background-networking', '--disable-lcd-text'];
const browser = await chromium.launch({ executablePath, args });
try {
  const page = await browser.newPage({
    viewport: { width: 1400, height: 880 },
    colorScheme: 'dark',
  });
  await page.goto(String(url).trim());
  await page.getByRole('button', { name: 'Choir' }).click();
  await page.getByRole('button', { name: 'Pause' }).click();
  await page.uncheck('#shows-pitch');
  await page.click('#stage', { position: { x: 330, y: 100 } });
  await page.mouse.move(0, 0);
  await page.waitForSelector('#timeline[aria-busy=false]');
  const words = ['-v', 'error', '-y', '-i', '-', '-vf', PALETTE, 'docs/studio.png'];
  execFileSync('ffmpeg', words, { input: await page.screenshot() });
} finally {
  await browser.close();
  studio.kill();
}
