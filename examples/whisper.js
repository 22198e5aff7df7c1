// A whisper: the voice's envelopes, sounded by noise.
//   node examples/whisper.js [in.wav] [out.wav]
import { fileURLToPath } from 'node:url';
import { vocode } from 'specenv';
import { readAudio, writeAudio } from 'specenv/node';

const fixture = fileURLToPath(new URL('../fixtures/voice.wav', import.meta.url));
const [input = fixture, output = 'whisper.wav'] = process.argv.slice(2);

const voice = await readAudio(input);
await writeAudio(output, vocode(voice, { excitation: 'noise' }));
console.log(`wrote ${output}`);
