// Writes one file of each format and kind to test/stored/, which every later version must open.
// A file that is already there is never replaced. Run it after `npm run build`.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { formatFilter, formatTrack, formatVoice } from '../dist/index.js';
import { STORED_FILTERS, STORED_TRACKS, STORED_VOICE } from '../test/support/stored-values.js';

const FOLDER = new URL('../test/stored/', import.meta.url);

function store(name, content) {
  const url = new URL(name, FOLDER);
  if (!existsSync(url)) writeFileSync(url, content);
}

mkdirSync(FOLDER, { recursive: true });
for (const [kind, track] of Object.entries(STORED_TRACKS)) {
  for (const trackFormat of ['json', 'csv', 'sdif', 'npz']) {
    store(`${kind}.${trackFormat}`, formatTrack(track, { trackFormat }));
  }
}
store('lpc.sptk', formatTrack(STORED_TRACKS.lpc, { trackFormat: 'sptk', sptkFormat: 'float64' }));
for (const trackFormat of ['json', 'sdif', 'npz']) {
  // At 1 kHz, pyworld's arrays have only 33 bins.
  const voice =
    trackFormat === 'npz' ? { ...STORED_VOICE, sampleRate: 1000, length: 21 } : STORED_VOICE;
  store(`voice.${trackFormat}`, formatVoice(voice, { trackFormat }));
}
for (const [form, filter] of Object.entries(STORED_FILTERS)) {
  store(`wavewarp-${form}.txt`, formatFilter(filter));
}
store('typed-curve.csv', 'Frequency (Hz),Level (dB)\n100,0\n1000,-20\n10000,20\n');
