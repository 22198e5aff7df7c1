// No recording is lost: to another tab, to a newer sound, or to a reload.
import { expect, it } from 'vitest';
import { PATIENT, useStudio } from '../../support/studio.js';

const studio = useStudio();
const saved = () => studio.page.waitForSelector('[data-saved=true]');
const takeCount = () => expect.poll(() => studio.page.locator('#takes li').count(), PATIENT);

async function turnTo(page) {
  studio.page = page;
  await page.bringToFront();
}

async function startTake() {
  await studio.press('Record from the microphone');
  await expect.poll(() => studio.text('#clock'), PATIENT).toMatch(/^0:0[1-9]/);
}

/** Gives the result that the take makes. */
async function record() {
  await startTake();
  await studio.press('Stop and keep the take');
  await studio.page.locator('#first .name', { hasText: 'microphone.wav' }).waitFor();
  await saved();
  return (await studio.result()).channels;
}

/** Whether the browser asked first. It is told to stay. */
async function asksOnReload() {
  const { page } = studio;
  const asked = page.waitForEvent('dialog').then((dialog) => dialog.dismiss().then(() => true));
  const loaded = page.waitForEvent('load').then(() => false);
  await page.evaluate(() => void setTimeout(() => location.reload()));
  return Promise.race([asked, loaded]);
}

it.each([
  ['a second tab', () => studio.openTab()],
  [
    'a duplicate of the tab',
    async () => {
      const { page } = studio;
      const opened = page.waitForEvent('popup');
      await page.evaluate(() => void open(location.href));
      await turnTo(await opened);
      await studio.settled();
      return studio.page;
    },
  ],
])('keeps a take while %s is changed, and each tab its own settings', async (_, openOther) => {
  const own = studio.page;
  const other = await openOther();
  await turnTo(own);
  const result = await record();
  await turnTo(other);
  await studio.set('formant', 2);
  await saved();
  for (const [page, line] of [
    [other, 'specenv cross voice.wav strings.wav -o cross.wav --formant 2'],
    [own, 'specenv cross microphone.wav strings.wav -o cross.wav'],
  ]) {
    await turnTo(page);
    await page.reload();
    await studio.settled();
    expect(await studio.text('#command')).toBe(line);
  }
  expect((await studio.result()).channels).toEqual(result);
});

it('lists a take that no tab holds any longer, until it is deleted', async () => {
  const own = studio.page;
  const result = await record();
  await studio.press('Start over');
  await studio.page.locator('#first .name', { hasText: 'voice.wav' }).waitFor();
  await saved();
  const page = await studio.openTab();
  await own.close();
  await takeCount().toBe(1);
  await page.click('#takes summary');
  await page.getByRole('button', { name: /^Open the take/ }).click();
  await page.locator('#first .name', { hasText: 'microphone.wav' }).waitFor();
  expect((await studio.result()).channels).toEqual(result);
  page.once('dialog', (dialog) => dialog.accept());
  await page.getByRole('button', { name: /^Delete the take/ }).click();
  await takeCount().toBe(0);
  await saved();
  await page.reload();
  expect((await studio.result()).channels).toEqual(result);
});

it('asks before a reload during a take, and not once the take is stored', async () => {
  await startTake();
  expect(await asksOnReload()).toBe(true);
  await studio.press('Stop and keep the take');
  await takeCount().toBe(1);
  expect(await asksOnReload()).toBe(false);
});

it('asks before a reload if the take could not be stored', async () => {
  await studio.page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('the disk is full', 'QuotaExceededError');
    };
  });
  await record();
  await expect.poll(() => studio.text('#message'), PATIENT).toContain('the disk is full');
  expect(await asksOnReload()).toBe(true);
});
