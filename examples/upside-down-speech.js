// A voice as a value: the same words, with every rise of the pitch turned into a fall.
//   node examples/upside-down-speech.js [in.wav] [out.wav]
import { fileURLToPath } from 'node:url';
import { analyzeVoice, synthesizeVoice } from 'specenv';
import { readAudio, writeAudio } from 'specenv/node';

const fixture = fileURLToPath(new URL('../fixtures/voice.wav', import.meta.url));
const [input = fixture, output = 'upside-down.wav'] = process.argv.slice(2);

const voice = analyzeVoice(await readAudio(input));
const voiced = voice.pitch.filter(({ frequencyHz }) => frequencyHz > 0);
const sorted = voiced.map(({ frequencyHz }) => frequencyHz).sort((a, b) => a - b);
const medianHz = sorted[sorted.length >> 1];
for (const point of voiced) point.frequencyHz = medianHz ** 2 / point.frequencyHz;
await writeAudio(output, synthesizeVoice(voice));
console.log(`wrote ${output}`);
