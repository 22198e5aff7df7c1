// Every warning is shown, and advises only what the page can do.
import { expect, it } from 'vitest';
import { PATIENT, useStudio } from '../../support/studio.js';

const studio = useStudio();
const SIDES = 'Frequency (Hz),Left (dB),Right (dB)\n100,0,1\n1000,-12,-3\n10000,0,1\n';
const LOSS = 'Frequency (Hz),Attenuation (dB)\n100,0\n1000,12\n10000,0\n';
const message = () => expect.poll(() => studio.text('#message'), PATIENT);

it.each([
  ['sides.csv', SIDES, '"Left (dB)" is taken as the level'],
  ['loss.csv', LOSS, 'is taken as a loss'],
])('shows every warning of %s, and no option that the page lacks', async (name, text, first) => {
  await studio.drop('body', name, Buffer.from(text));
  await expect.poll(() => studio.text('#command'), PATIENT).toContain(name);
  await studio.settled();
  for (const place of ['#message', '#warnings']) {
    const said = await studio.text(place);
    expect(said).toContain(first);
    expect(said).toContain('linear Hz axis');
    expect(said).not.toMatch(/curveAxis|curveColumn/);
  }
});

it('keeps the warnings of two files that are dropped together, until the next is opened', async () => {
  const dataTransfer = await studio.page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of files) transfer.items.add(new File([text], name));
      return transfer;
    },
    Object.entries({ 'sides.csv': SIDES, 'loss.csv': LOSS, 'third.csv': LOSS }),
  );
  await studio.page.dispatchEvent('body', 'drop', { dataTransfer });
  await message().toMatch(/sides.csv: "Left.*loss.csv: its column.*Only the first two/);
  await studio.open('first', 'short.wav');
  await message().toBe('');
});

it('refuses a file with advice that can be followed', async () => {
  await studio.drop('body', 'bare.csv', Buffer.from('100,1\n1000,2\n'));
  await message().toMatch(/in dB or linear; say which in the header$/);
  await studio.press('Dismiss');
});
