// Draws docs/picture.svg from the built-in sounds. Run it after `npm run build`.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { analyze, crossSynthesize, plotEnvelope, plotSpectrogram } from '../dist/index.js';
import { readAudio } from '../dist/node/index.js';

const path = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const voice = await readAudio(path('fixtures/voice.wav'));
const strings = await readAudio(path('fixtures/strings.wav'));

const [width, height] = [500, 320];
const view = { width, height, toHz: 8000, rangeDb: 70, frameSize: 2048 };
const stretch = { ...view, fromSeconds: 1.18, toSeconds: 2.45 };
const at = 1.52;
const pictures = [
  plotSpectrogram(voice, { ...stretch, at, pitch: true, title: '1. A voice' }),
  plotEnvelope(voice, {
    ...view,
    rangeDb: 90,
    at,
    method: ['lpc', 'true-envelope'],
    title: '2. One frame',
  }),
  plotSpectrogram(analyze(voice, { method: 'auto' }), { ...stretch, title: '3. Its envelopes' }),
  plotSpectrogram(crossSynthesize(voice, strings), { ...stretch, title: '4. Strings that talk' }),
];

const placed = pictures.map(
  (svg, i) => `<g transform="translate(${width * (i % 2)} ${height * (i >> 1)})">${svg}</g>`,
);
const size = `width="${2 * width}" height="${2 * height}" viewBox="0 0 ${2 * width} ${2 * height}"`;
const title = '<title>A voice, its spectral envelopes, and strings shaped by them</title>';
writeFileSync(
  path('docs/picture.svg'),
  `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img">${title}\n${placed.join('\n')}</svg>\n`,
);
