// A robot: the words on a chord of A minor, through a channel vocoder of 20 bands.
//   node examples/robot-voice.js [in.wav] [out.wav]
import { fileURLToPath } from 'node:url';
import { vocode } from 'specenv';
import { readAudio, writeAudio } from 'specenv/node';

const fixture = fileURLToPath(new URL('../fixtures/voice.wav', import.meta.url));
const [input = fixture, output = 'robot.wav'] = process.argv.slice(2);

const voice = await readAudio(input);
const robot = vocode(voice, { excitation: 'saw', f0: [110, 130.81, 164.81], bands: 20 });
await writeAudio(output, robot);
console.log(`wrote ${output}`);
