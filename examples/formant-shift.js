// A smaller speaker at the same pitch: the formants go up by three semitones.
//   node examples/formant-shift.js [in.wav] [out.wav]
import { fileURLToPath } from 'node:url';
import { vocode } from 'specenv';
import { readAudio, writeAudio } from 'specenv/node';

const fixture = fileURLToPath(new URL('../fixtures/voice.wav', import.meta.url));
const [input = fixture, output = 'formant-shift.wav'] = process.argv.slice(2);

const voice = await readAudio(input);
await writeAudio(output, vocode(voice, { formant: 3 }));
console.log(`wrote ${output}`);
